# One shared library holds every module and hides their symbols, so its users need none of their dependencies.
add_library(fluctus_library SHARED library.cpp solver.cpp)
add_library(Fluctus::fluctus ALIAS fluctus_library)
set_target_properties(fluctus_library PROPERTIES
  DEFINE_SYMBOL "" OUTPUT_NAME fluctus EXPORT_NAME fluctus VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_compile_features(fluctus_library INTERFACE cxx_std_17)
target_include_directories(fluctus_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(fluctus_library PRIVATE fluctus_studies fluctus_processor_check)
target_link_libraries(fluctus_library PRIVATE fmt::fmt OpenMP::OpenMP_CXX)
target_precompile_headers(fluctus_library REUSE_FROM fluctus_kernel_headers)
target_link_options(fluctus_library PRIVATE LINKER:--exclude-libs,ALL)
