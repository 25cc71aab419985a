add_library(fluctus_processor_check OBJECT processor_check.cpp)
target_link_libraries(fluctus_processor_check PRIVATE fluctus_options)
target_compile_definitions(fluctus_processor_check PRIVATE FLUCTUS_ARCH="${FLUCTUS_ARCH}")

add_executable(fluctus heap.cpp main.cpp)
target_link_libraries(fluctus PRIVATE fluctus_cli fluctus_backends fluctus_processor_check)
