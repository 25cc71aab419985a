find_package(CLI11 REQUIRED)
fluctus_module(cli KERNELS PUBLIC fluctus_studies PRIVATE CLI11::CLI11)
fluctus_optimise_lightly(cli)
# CLI11 takes longer to compile than the rest together.
set_source_files_properties(arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
