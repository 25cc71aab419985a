fluctus_module(schemes PUBLIC fluctus_physics fluctus_level PRIVATE Eigen3::Eigen)
