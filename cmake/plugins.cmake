# Debian's CMake files for Trilinos link all of it, so each plug-in names the few libraries that it needs.
find_package(MPI REQUIRED COMPONENTS C)
find_path(FLUCTUS_TRILINOS_INCLUDE Tpetra_Map.hpp PATH_SUFFIXES trilinos REQUIRED)

# fluctus_plugin(NAME SOURCES files... TRILINOS libraries...)
# Makes lib/fluctus/NAME.so, which src/backends opens when a run first needs it.
function(fluctus_plugin name)
  cmake_parse_arguments(ARG "" "" "SOURCES;TRILINOS" ${ARGN})
  set(target fluctus_${name})
  add_library(${target} MODULE ${ARG_SOURCES})
  # The headers of Trilinos 13 do not compile as C++20.
  set_target_properties(${target} PROPERTIES CXX_STANDARD 17 VISIBILITY_INLINES_HIDDEN ON
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/fluctus)
  target_include_directories(${target} PRIVATE $<TARGET_PROPERTY:fluctus_backends,INTERFACE_INCLUDE_DIRECTORIES>)
  target_include_directories(${target} SYSTEM PRIVATE ${FLUCTUS_TRILINOS_INCLUDE})
  target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(${target} PRIVATE fluctus_options MPI::MPI_C)
  foreach(library IN LISTS ARG_TRILINOS)
    find_library(FLUCTUS_TRILINOS_${library} NAMES trilinos_${library} ${library} REQUIRED)
    target_link_libraries(${target} PRIVATE ${FLUCTUS_TRILINOS_${library}})
  endforeach()
  target_link_options(${target} PRIVATE LINKER:--as-needed,--no-undefined,-Bsymbolic-functions)
  install(TARGETS ${target} DESTINATION ${CMAKE_INSTALL_LIBDIR}/fluctus)
endfunction()
