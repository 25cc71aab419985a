fluctus_module(post PUBLIC fluctus_mesh fluctus_problem)
