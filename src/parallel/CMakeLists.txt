fluctus_module(parallel PUBLIC fluctus_base)
