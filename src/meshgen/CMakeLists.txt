fluctus_module(meshgen PUBLIC fluctus_mesh fluctus_plugins PRIVATE fluctus_io Eigen3::Eigen)
