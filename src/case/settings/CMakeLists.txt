find_package(tomlplusplus REQUIRED)
find_package(muparser REQUIRED)
fluctus_module(settings KERNELS PUBLIC fluctus_case fluctus_files
  PRIVATE fluctus_formats fluctus_generators fluctus_solver tomlplusplus::tomlplusplus muparser::muparser)
fluctus_optimise_lightly(settings)
# The table of keys changes often.
set_source_files_properties(keys.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
