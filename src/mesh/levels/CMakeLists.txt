fluctus_module(levels PUBLIC fluctus_multigrid fluctus_mesh PRIVATE Eigen3::Eigen)
