include(${PROJECT_SOURCE_DIR}/cmake/plugins.cmake)
find_path(FLUCTUS_SCOTCH_INCLUDE ptscotch.h PATH_SUFFIXES scotch REQUIRED)
find_library(FLUCTUS_PTSCOTCH ptscotch REQUIRED)
find_library(FLUCTUS_SCOTCH scotch REQUIRED)
find_library(FLUCTUS_SCOTCH_ERRORS ptscotcherr REQUIRED)

fluctus_plugin(mpi SOURCES communicator.cpp partition.cpp
  TRILINOS zoltan2 tpetra kokkoscore teuchoscomm teuchosparameterlist teuchoscore)
target_include_directories(fluctus_mpi SYSTEM PRIVATE ${FLUCTUS_SCOTCH_INCLUDE})
target_link_libraries(fluctus_mpi PRIVATE ${FLUCTUS_PTSCOTCH} ${FLUCTUS_SCOTCH} ${FLUCTUS_SCOTCH_ERRORS})
