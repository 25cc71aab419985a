# Debian's CMake package for xsimd links to xtl, which it does not need and does not bring.
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED)
fluctus_module(simd PUBLIC fluctus_base)
target_include_directories(fluctus_simd SYSTEM INTERFACE ${XSIMD_INCLUDE_DIR})
target_compile_definitions(fluctus_simd INTERFACE FLUCTUS_SIMD=$<BOOL:${FLUCTUS_SIMD}>)
# The loops over a state's components must unroll for it to stay in registers.
target_compile_options(fluctus_simd INTERFACE -ffp-contract=fast $<$<CONFIG:Release>:-fpeel-loops>)
