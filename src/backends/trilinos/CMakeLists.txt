# Two plug-ins, since loading MueLu takes longer than GMRES with our own multigrid needs for a small case.
include(${PROJECT_SOURCE_DIR}/cmake/plugins.cmake)
set(tpetra tpetra kokkoskernels kokkoscore teuchosnumerics teuchoscomm teuchosparameterlist teuchoscore)

fluctus_plugin(gmres SOURCES gmres.cpp basis_kernels.cpp TRILINOS belos ${tpetra})
target_link_libraries(fluctus_gmres PRIVATE OpenMP::OpenMP_CXX)
set_source_files_properties(basis_kernels.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

fluctus_plugin(algebraic SOURCES algebraic.cpp TRILINOS muelu-interface muelu ifpack2 xpetra-sup xpetra ${tpetra})
