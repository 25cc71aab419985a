fluctus_module(studies KERNELS PUBLIC fluctus_settings fluctus_solver fluctus_formats fluctus_outputs fluctus_report fluctus_adapt
  PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(fluctus_studies PUBLIC FLUCTUS_VERSION="${PROJECT_VERSION}")
fluctus_optimise_lightly(studies)
