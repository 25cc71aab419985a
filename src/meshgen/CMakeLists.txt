fluctus_module(meshgen PUBLIC fluctus_mesh PRIVATE fluctus_io Eigen3::Eigen)
