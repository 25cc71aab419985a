find_path(NLOPT_INCLUDE_DIR nlopt.h REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)

fluctus_module(design PUBLIC fluctus_outputs PRIVATE Eigen3::Eigen ${NLOPT_LIBRARY})
target_include_directories(fluctus_design SYSTEM PRIVATE ${NLOPT_INCLUDE_DIR})
set_target_properties(fluctus_design PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
