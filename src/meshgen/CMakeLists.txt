fluctus_module(meshgen PUBLIC fluctus_mesh)
