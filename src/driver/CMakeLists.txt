fluctus_module(driver KERNELS PUBLIC fluctus_settings fluctus_solver fluctus_io fluctus_post fluctus_report fluctus_adapt
  PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(fluctus_driver PUBLIC FLUCTUS_VERSION="${PROJECT_VERSION}")
fluctus_optimise_lightly(driver)
