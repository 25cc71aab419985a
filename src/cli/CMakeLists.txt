find_package(CLI11 REQUIRED)
fluctus_module(cli PUBLIC fluctus_driver PRIVATE CLI11::CLI11)
fluctus_optimise_lightly(cli)
