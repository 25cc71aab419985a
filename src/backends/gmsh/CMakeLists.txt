find_path(GMSH_INCLUDE_DIR gmsh.h REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)

add_library(fluctus_gmsh MODULE mesher.cpp ../../base/files/child_process.cpp)
set_target_properties(fluctus_gmsh PROPERTIES
  PREFIX "" OUTPUT_NAME gmsh LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/fluctus)
target_include_directories(fluctus_gmsh PRIVATE $<TARGET_PROPERTY:fluctus_backends,INTERFACE_INCLUDE_DIRECTORIES>
  $<TARGET_PROPERTY:fluctus_files,INTERFACE_INCLUDE_DIRECTORIES>)
target_include_directories(fluctus_gmsh SYSTEM PRIVATE ${GMSH_INCLUDE_DIR})
target_link_libraries(fluctus_gmsh PRIVATE fluctus_options OpenMP::OpenMP_CXX ${GMSH_LIBRARY})
target_link_options(fluctus_gmsh PRIVATE LINKER:--as-needed,--no-undefined)
install(TARGETS fluctus_gmsh DESTINATION ${CMAKE_INSTALL_LIBDIR}/fluctus)
