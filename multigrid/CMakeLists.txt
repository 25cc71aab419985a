fluctus_module(multigrid PUBLIC fluctus_numbers PRIVATE Eigen3::Eigen)
# Eigen only solves a tiny system here, and its AVX-512 code makes g++ 12 warn wrongly.
target_compile_definitions(fluctus_multigrid PRIVATE EIGEN_DONT_VECTORIZE)
target_compile_options(fluctus_multigrid PRIVATE $<$<CONFIG:Release>:-fpeel-loops -ffp-contract=fast -fvect-cost-model=dynamic>)
