fluctus_module(level PUBLIC fluctus_multigrid fluctus_mesh PRIVATE Eigen3::Eigen)
