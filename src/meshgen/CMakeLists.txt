fluctus_module(meshgen PUBLIC fluctus_mesh PRIVATE Eigen3::Eigen)
