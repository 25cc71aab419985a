fluctus_module(physics KERNELS PUBLIC fluctus_simd fluctus_case)
