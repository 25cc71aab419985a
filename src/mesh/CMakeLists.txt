fluctus_module(mesh PUBLIC fluctus_numbers)
