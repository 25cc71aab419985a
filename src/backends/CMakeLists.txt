fluctus_module(backends PUBLIC fluctus_parallel fluctus_case PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(fluctus_backends fluctus_gmres fluctus_algebraic fluctus_mpi fluctus_gmsh)
file(RELATIVE_PATH libraries_from_programs ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(fluctus_backends PRIVATE FLUCTUS_LIBRARIES_FROM_PROGRAMS="${libraries_from_programs}")
