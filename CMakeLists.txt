cmake_minimum_required(VERSION 3.25)
project(Fluctus VERSION 0.1.0 DESCRIPTION "A multigrid solver for steady compressible inviscid flow" LANGUAGES C CXX)

option(FLUCTUS_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(FLUCTUS_SIMD "Run the kernels on SIMD packs; OFF gives their scalar instantiation" ON)
option(FLUCTUS_WERROR "Treat compiler warnings as errors" OFF)
set(FLUCTUS_ARCH native CACHE STRING "The processor to build for, as -march takes it")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/modules.cmake)

add_subdirectory(src)

include(cmake/install.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/package.cmake)
endif()

if(FLUCTUS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
