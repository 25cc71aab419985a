fluctus_module(report PUBLIC fluctus_outputs PRIVATE nlohmann_json::nlohmann_json)

# Every page carries its style, its script and Chart.js, so they are compiled in. Chart.js is the system's copy.
find_file(FLUCTUS_CHART_JS chart.min.js PATH_SUFFIXES share/javascript/chart.js REQUIRED
  DOC "Chart.js 3, minified (Debian: libjs-chart.js)")
find_file(FLUCTUS_CHART_JS_LICENCE copyright PATHS /usr/share/doc/libjs-chart.js NO_DEFAULT_PATH
  DOC "The licence of Chart.js; without it, pages carry only the notice at the head of chart.min.js")
file(READ ${FLUCTUS_CHART_JS} chart_js)
string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" chart_js "${chart_js}")
if(FLUCTUS_CHART_JS_LICENCE)
  file(READ ${FLUCTUS_CHART_JS_LICENCE} licence)
  string(REGEX MATCH "Permission is hereby granted.*" licence "${licence}")
  string(PREPEND chart_js "/* Chart.js and @kurkle/color, whose copyright notices follow, are under this licence:\n"
    " ${licence}*/\n")
endif()
file(READ assets/page.js page_js)
file(READ assets/page.css page_css)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${FLUCTUS_CHART_JS} assets/page.js assets/page.css)
configure_file(assets/assets.cpp.in assets.cpp @ONLY)
target_sources(fluctus_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
