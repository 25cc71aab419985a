fluctus_test(io fluctus_io ${NETCDF_LIBRARY} ${CGNS_LIBRARY})
add_subdirectory(fuzz)
