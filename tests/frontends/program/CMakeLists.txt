# These use the program, the installation and the package from outside, as users do. Each file is one test.
# Debian's packages for reading Exodus serve the system's Python, which need not be the first on the path.
find_program(FLUCTUS_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE test_ program. name ${name})
  add_test(NAME ${name} COMMAND ${FLUCTUS_PYTHON} -B ${script} --verbose)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
    "FLUCTUS_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=${CMAKE_CXX_FLAGS}")
endforeach()
