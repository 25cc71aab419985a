# What the tests of the numerical core and the benchmarks share.
add_library(fluctus_test_cases STATIC meshes.cpp problems.cpp)
target_include_directories(fluctus_test_cases PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(fluctus_test_cases PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(fluctus_test_cases PUBLIC fluctus_generators fluctus_levels fluctus_case)

add_library(fluctus_test_kernels STATIC discretised.cpp reactor.cpp)
fluctus_debug_kernels_apart(fluctus_test_kernels)
# This runs on tiny meshes, and would take minutes to optimise.
set_source_files_properties(reactor.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
target_link_libraries(fluctus_test_kernels PUBLIC fluctus_test_cases fluctus_instances)
if(FLUCTUS_SIMD)
  target_sources(fluctus_test_kernels PRIVATE scalar_kernels.cpp scalar_published.cpp)
  # They only check the vector kernels, and would take minutes to optimise.
  set_source_files_properties(scalar_kernels.cpp scalar_published.cpp
    PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O1;-fno-peel-loops>")
endif()
