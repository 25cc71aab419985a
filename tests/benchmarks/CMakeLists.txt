find_package(benchmark REQUIRED)

# Built with the tests, so that it keeps compiling, but not run by CTest.
add_executable(fluctus_benchmarks flop_count.cpp machine.cpp workload.cpp kernels.cpp)
set_target_properties(fluctus_benchmarks PROPERTIES
  UNITY_BUILD ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
target_link_libraries(fluctus_benchmarks PRIVATE fluctus_solver fluctus_test_kernels benchmark::benchmark_main)
