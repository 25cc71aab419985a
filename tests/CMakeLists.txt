find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

fluctus_precompile(fluctus_test_headers HEADERS <fstream> <random> <gmock/gmock.h> <gtest/gtest.h> LINK GTest::gmock fluctus_simd)
set_target_properties(fluctus_test_headers PROPERTIES POSITION_INDEPENDENT_CODE OFF)
target_compile_options(fluctus_test_headers PRIVATE $<$<CONFIG:Release>:-O0>)

# fluctus_test(NAME targets...) makes the sources of the current folder the GoogleTest program test_NAME.
function(fluctus_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  # GoogleTest's headers dominate the compile time, so a folder's files share one translation unit.
  set_target_properties(test_${name} PROPERTIES
    UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O0>)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE FLUCTUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE fluctus_options GTest::gtest_main GTest::gmock fluctus_simd ${ARGN})
  set_target_properties(test_${name} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_precompile_headers(test_${name} REUSE_FROM fluctus_test_headers)
  gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
    PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

fluctus_add_folders()
