fluctus_module(base PUBLIC fmt::fmt OpenMP::OpenMP_CXX)
