# Debian's CMake package for xsimd links to xtl, which it does not need and does not bring.
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED)
fluctus_module(simd PUBLIC fluctus_numbers)
target_include_directories(fluctus_simd SYSTEM INTERFACE ${XSIMD_INCLUDE_DIR})
target_compile_definitions(fluctus_simd INTERFACE FLUCTUS_SIMD=$<BOOL:${FLUCTUS_SIMD}>)
# The loops over a state's components must unroll for it to stay in registers.
target_compile_options(fluctus_simd INTERFACE -ffp-contract=fast $<$<CONFIG:Release>:-fpeel-loops>)
# g++ otherwise copies packs in halves, and a load of the whole then waits for both stores.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag("-mmove-max=512 -mstore-max=512" FLUCTUS_CAN_MOVE_WHOLE_PACKS)
if(FLUCTUS_CAN_MOVE_WHOLE_PACKS)
  target_compile_options(fluctus_simd INTERFACE -mmove-max=512 -mstore-max=512)
endif()
