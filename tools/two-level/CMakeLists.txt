# For work on the cycle; it is not installed.
add_executable(fluctus-two-level main.cpp)
target_link_libraries(fluctus-two-level PRIVATE fluctus_studies)
target_compile_options(fluctus-two-level PRIVATE $<$<CONFIG:Release>:-O1>)
