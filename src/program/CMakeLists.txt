add_executable(fluctus main.cpp processor_check.cpp)
target_link_libraries(fluctus PRIVATE fluctus_cli)
set_source_files_properties(processor_check.cpp PROPERTIES COMPILE_DEFINITIONS FLUCTUS_ARCH="${FLUCTUS_ARCH}")
