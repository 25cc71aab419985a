fluctus_test(io fluctus_io ${EXODUS_LIBRARY} ${NETCDF_LIBRARY} ${CGNS_LIBRARY})
add_subdirectory(fuzz)
