fluctus_test(mesh fluctus_mesh)
