# What `cmake --install` installs, and the Debian packages that `cpack` makes of it.

include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

# These are promised to other programs. They include nothing else of this project.
set(public_headers
  model/error.hpp model/geometry.hpp model/map_sums.hpp model/measurement.hpp model/model.hpp
  model/pattern.hpp model/series.hpp model/unpacking.hpp
  exact/correlations.hpp exact/crossover.hpp exact/solution.hpp
  sim/chain.hpp
  analysis/estimates.hpp)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ising_holes/${folder})
endforeach()

foreach(folder IN LISTS library_folders)
  # Boost and Eigen are headers alone, so a program that links the library needs neither.
  get_target_property(links ising_holes_${folder} INTERFACE_LINK_LIBRARIES)
  list(FILTER links EXCLUDE REGEX "Boost::headers|Eigen3::Eigen")
  set_target_properties(ising_holes_${folder} PROPERTIES INTERFACE_LINK_LIBRARIES "${links}")
  install(TARGETS ising_holes_${folder} EXPORT ising_holes)
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ising_holes)
install(EXPORT ising_holes NAMESPACE ising_holes:: FILE ising_holes-targets.cmake
  DESTINATION ${package_folder})
write_basic_package_version_file(ising_holes-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/ising_holes-config.cmake ${PROJECT_BINARY_DIR}/ising_holes-config-version.cmake
  DESTINATION ${package_folder})

if(NOT ISING_HOLES_PROGRAM)
  return()
endif()

# Libraries outside the system's folders, as in a conda environment or a cluster's modules, are
# found after installing where they were found for the build.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  foreach(target IN ITEMS ising-holes ising_holes_mpi)
    if(TARGET ${target})
      set_target_properties(${target} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    endif()
  endforeach()
endif()

install(TARGETS ising-holes)
install(DIRECTORY configs slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/ising-holes)
set(doc_folder ${CMAKE_INSTALL_DATADIR}/doc/ising-holes)
install(FILES README.md DESTINATION ${doc_folder})
install(DIRECTORY docs examples DESTINATION ${doc_folder} PATTERN build EXCLUDE)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# The MPI module is a package of its own, so that the program does not depend on MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME ising-holes)
set(CPACK_PACKAGE_CONTACT "The ising-holes developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_MAIN_PACKAGE_NAME ising-holes)
set(CPACK_DEBIAN_MAIN_DESCRIPTION "The program, its example studies and manual, and the C++ library.")
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "ising-holes-mpi, libfmt-dev, libhwy-dev")

set(CPACK_DEBIAN_MPI_DESCRIPTION "The module that spreads a study over MPI ranks.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "ising-holes (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS mpi-default-bin)
include(CPack)
