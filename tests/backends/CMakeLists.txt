fluctus_test(backends fluctus_backends)
# Test programs find the plug-ins as the program does, in ../lib.
file(CREATE_LINK ${PROJECT_BINARY_DIR}/lib ${PROJECT_BINARY_DIR}/tests/lib SYMBOLIC)
