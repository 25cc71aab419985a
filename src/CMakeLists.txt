add_subdirectory(${PROJECT_SOURCE_DIR}/multigrid ${PROJECT_BINARY_DIR}/multigrid)

fluctus_precompile(fluctus_kernel_headers HEADERS ${CMAKE_CURRENT_SOURCE_DIR}/base/simd/xsimd.hpp LINK fluctus_simd)

# A folder with a CMakeLists.txt is one module, and names there the modules that it may include.
fluctus_add_folders()
