fluctus_module(outputs PUBLIC fluctus_mesh fluctus_case)
