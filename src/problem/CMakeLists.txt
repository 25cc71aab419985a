fluctus_module(problem PUBLIC fluctus_base)
