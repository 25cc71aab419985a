find_program(FLUCTUS_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(name studies inputs)
  add_test(NAME tools.${name} COMMAND ${FLUCTUS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py --verbose)
  set_tests_properties(tools.${name} PROPERTIES ENVIRONMENT
    "FLUCTUS_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_SOURCE_DIR}/tools;PYTHONDONTWRITEBYTECODE=1")
endforeach()
