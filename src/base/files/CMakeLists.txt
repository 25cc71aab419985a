fluctus_module(files PUBLIC fluctus_base)
