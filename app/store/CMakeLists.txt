find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
if(HDF5_VERSION MATCHES "^1\\.12\\.0")
  message(FATAL_ERROR "HDF5 1.12.0 lacks H5Pset_file_locking; use 1.10.7 or later, except that one")
endif()
find_package(ZLIB REQUIRED)

ising_holes_library(store
  chain_listing.cpp
  chain_store.cpp
  checkpoint.cpp
  checksum.cpp column.cpp
  files.cpp
  folder_update.cpp
  hdf5.cpp
  own_files.cpp
  results_folder.cpp)
target_link_libraries(ising_holes_store
  PUBLIC ising_holes::study
  PRIVATE ising_holes::platform fmt::fmt HDF5::HDF5 ZLIB::ZLIB)
set_source_files_properties(checkpoint.cpp PROPERTIES
  COMPILE_DEFINITIONS ISING_HOLES_VERSION="${PROJECT_VERSION}")
