fluctus_module(parallel PUBLIC fluctus_base OpenMP::OpenMP_CXX)
