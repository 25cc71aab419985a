fluctus_test(plugins fluctus_plugins)
# Test programs find the plug-ins as the program does, in ../lib.
file(CREATE_LINK ${PROJECT_BINARY_DIR}/lib ${PROJECT_BINARY_DIR}/tests/lib SYMBOLIC)
