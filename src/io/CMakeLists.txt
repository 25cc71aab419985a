find_path(EXODUS_INCLUDE_DIR exodusII.h REQUIRED)
find_library(EXODUS_LIBRARY NAMES exoIIv2c exodus REQUIRED)
find_path(CGNS_INCLUDE_DIR cgnslib.h REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)

fluctus_module(io PUBLIC fluctus_mesh PRIVATE ${EXODUS_LIBRARY} ${CGNS_LIBRARY})
