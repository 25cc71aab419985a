include(CMakePackageConfigHelpers)

# The program writes its own man page and completion, from the tables that its parser uses.
set(generated ${PROJECT_BINARY_DIR}/share)
add_custom_command(OUTPUT ${generated}/fluctus.1.gz ${generated}/fluctus.bash
  COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
  COMMAND fluctus manual > ${generated}/fluctus.1
  COMMAND gzip --force --no-name --best ${generated}/fluctus.1
  COMMAND fluctus completion > ${generated}/fluctus.bash
  DEPENDS fluctus
  COMMENT "Writing the man page and the shell completion")
add_custom_target(fluctus_manual ALL DEPENDS ${generated}/fluctus.1.gz ${generated}/fluctus.bash)

set(documents ${CMAKE_INSTALL_DATAROOTDIR}/doc/fluctus)
install(TARGETS fluctus)
install(FILES ${generated}/fluctus.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/fluctus.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME fluctus)
install(DIRECTORY inputs DESTINATION ${CMAKE_INSTALL_DATADIR}/fluctus)
install(DIRECTORY docs examples DESTINATION ${documents})
install(FILES README.md DESTINATION ${documents} OPTIONAL)
install(FILES CITATION.cff DESTINATION ${documents} OPTIONAL)
# The notices of what is compiled in. Linked libraries bring their own.
foreach(package libjs-chart.js libcli11-dev libeigen3-dev libfmt-dev libtomlplusplus-dev libxsimd-dev nlohmann-json3-dev
    pybind11-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${documents}/notices RENAME ${package}.txt OPTIONAL)
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Fluctus)
install(TARGETS fluctus_library EXPORT Fluctus)
install(DIRECTORY include/fluctus TYPE INCLUDE)
# The library's users need no other package, so the list of targets is the whole configuration.
install(EXPORT Fluctus NAMESPACE Fluctus:: FILE FluctusTargets.cmake DESTINATION ${package_folder})
file(CONFIGURE OUTPUT FluctusConfig.cmake CONTENT [[include("${CMAKE_CURRENT_LIST_DIR}/FluctusTargets.cmake")
]] @ONLY)
write_basic_package_version_file(FluctusConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/FluctusConfig.cmake ${PROJECT_BINARY_DIR}/FluctusConfigVersion.cmake
  DESTINATION ${package_folder})
