fluctus_test(formats fluctus_formats ${EXODUS_LIBRARY} ${NETCDF_LIBRARY} ${CGNS_LIBRARY})
