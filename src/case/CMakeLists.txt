fluctus_module(case PUBLIC fluctus_base)
