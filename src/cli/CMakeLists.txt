find_package(CLI11 REQUIRED)
fluctus_module(cli PUBLIC fluctus_driver PRIVATE CLI11::CLI11)
# Parsing a dozen words takes no time, but optimising CLI11 does.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
