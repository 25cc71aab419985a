if(NOT FLUCTUS_PYTHON_MODULE)
  return()
endif()

# Debian's NumPy serves the system's Python, which need not be the first on the path.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin REQUIRED)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
set(FLUCTUS_PYTHON_DESTINATION lib/python3/dist-packages CACHE STRING "Where the Python package goes, below the prefix")

set(package ${PROJECT_BINARY_DIR}/python/fluctus)
set(destination ${FLUCTUS_PYTHON_DESTINATION}/fluctus)
file(RELATIVE_PATH to_libraries /${destination} /${CMAKE_INSTALL_LIBDIR})

# It sees the public library alone. In a wheel, that lies in the package's own lib.
pybind11_add_module(fluctus_python MODULE NO_EXTRAS module.cpp)
target_link_libraries(fluctus_python PRIVATE Fluctus::fluctus)
target_compile_options(fluctus_python PRIVATE -Wall -Wextra $<$<BOOL:${FLUCTUS_WERROR}>:-Werror> $<$<CONFIG:Release>:-O1>)
set_target_properties(fluctus_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
  INSTALL_RPATH "$ORIGIN/lib;$ORIGIN/${to_libraries}")

file(GLOB sources CONFIGURE_DEPENDS fluctus/*.py fluctus/*.pyi fluctus/py.typed)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  configure_file(${source} ${package}/${name} COPYONLY)
endforeach()
install(TARGETS fluctus_python DESTINATION ${destination})
install(FILES ${sources} DESTINATION ${destination})
