find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(ZLIB REQUIRED)

ising_holes_library(study
  chain_listing.cpp
  chain_run.cpp
  chain_store.cpp
  cost.cpp
  encoding.cpp
  files.cpp
  goal.cpp
  hdf5.cpp
  launcher.cpp
  machine.cpp
  own_files.cpp
  piece.cpp
  results_folder.cpp
  scheduler.cpp
  seal.cpp
  settings.cpp
  stored_chains.cpp
  study.cpp
  study_file.cpp
  survey.cpp
  syntax.cpp
  temperature.cpp
  values.cpp)
target_link_libraries(ising_holes_study
  PUBLIC ising_holes::analysis ising_holes::sim
  PRIVATE fmt::fmt HDF5::HDF5 OpenMP::OpenMP_CXX tomlplusplus::tomlplusplus ZLIB::ZLIB ${CMAKE_DL_LIBS})

set(module_folder ${CMAKE_INSTALL_LIBDIR}/ising-holes)
file(RELATIVE_PATH module_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/ising-holes)
set_source_files_properties(launcher.cpp PROPERTIES
  COMPILE_DEFINITIONS ISING_HOLES_MODULE_FOLDER="${module_from_program}")
set_source_files_properties(piece.cpp PROPERTIES
  COMPILE_DEFINITIONS ISING_HOLES_VERSION="${PROJECT_VERSION}")

if(ISING_HOLES_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  add_library(ising_holes_mpi MODULE mpi_ranks.cpp)
  set_target_properties(ising_holes_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(ising_holes_mpi PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(ising_holes_mpi PRIVATE MPI::MPI_CXX)
  ising_holes_compile_options(ising_holes_mpi)
  install(TARGETS ising_holes_mpi DESTINATION ${module_folder} COMPONENT mpi)
endif()
