add_subdirectory(${PROJECT_SOURCE_DIR}/multigrid ${PROJECT_BINARY_DIR}/multigrid)

fluctus_precompile(fluctus_kernel_headers HEADERS ${CMAKE_CURRENT_SOURCE_DIR}/simd/xsimd.hpp LINK fluctus_simd)

# Each folder is one module; its CMakeLists.txt names the modules that it may include.
file(GLOB module_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(module_list IN LISTS module_lists)
  cmake_path(GET module_list PARENT_PATH module)
  add_subdirectory(${module})
endforeach()
