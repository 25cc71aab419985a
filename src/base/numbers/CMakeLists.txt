fluctus_module(numbers PUBLIC fluctus_parallel)
