# The Debian package. tools/package builds it for any processor with AVX2.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME fluctus)
set(CPACK_PACKAGE_CONTACT "The Fluctus project" CACHE STRING "The maintainer of the package")
set(CPACK_PACKAGE_DESCRIPTION
  "Fluctus solves inviscid, laminar and turbulent flow on 2D and 3D meshes by
residual distribution, multigrid and Newton-Krylov. It meshes airfoils and wings,
reads Exodus, SU2, Gmsh, CGNS and Plot3D, and writes Exodus. This package holds
the program, the C++ library, the Python module, ready cases and the manual,
built for ${FLUCTUS_ARCH} processors.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# Libraries are found in the binaries. These two are run as programs.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gmsh, openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, paraview")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
