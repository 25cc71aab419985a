fluctus_test(simd fluctus_simd)
