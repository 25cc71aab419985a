find_path(EXODUS_INCLUDE_DIR exodusII.h REQUIRED)
find_library(EXODUS_LIBRARY NAMES exoIIv2c exodus REQUIRED)
find_library(NETCDF_LIBRARY netcdf REQUIRED)
find_path(CGNS_INCLUDE_DIR cgnslib.h REQUIRED)
find_library(CGNS_LIBRARY cgns REQUIRED)

fluctus_module(formats PUBLIC fluctus_mesh fluctus_files PRIVATE ${EXODUS_LIBRARY} ${NETCDF_LIBRARY} ${CGNS_LIBRARY})
target_include_directories(fluctus_formats SYSTEM PRIVATE ${EXODUS_INCLUDE_DIR} ${CGNS_INCLUDE_DIR})
set_source_files_properties(exodus_writer.cpp PROPERTIES COMPILE_DEFINITIONS FLUCTUS_VERSION="${PROJECT_VERSION}")
