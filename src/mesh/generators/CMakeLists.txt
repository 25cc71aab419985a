fluctus_module(generators PUBLIC fluctus_mesh fluctus_backends PRIVATE fluctus_formats Eigen3::Eigen)
