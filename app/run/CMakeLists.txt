ising_holes_library(run
  affinity.cpp
  chain_run.cpp
  chain_series.cpp
  cost.cpp
  goal.cpp
  launcher.cpp
  machine.cpp
  scheduler.cpp
  stored_chains.cpp
  sweep_timer.cpp
  workload.cpp)
target_link_libraries(ising_holes_run
  PUBLIC ising_holes::comparison ising_holes::store
  PRIVATE ising_holes::platform fmt::fmt OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})

set(module_folder ${CMAKE_INSTALL_LIBDIR}/ising-holes)
file(RELATIVE_PATH module_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/ising-holes)
set_source_files_properties(launcher.cpp PROPERTIES
  COMPILE_DEFINITIONS ISING_HOLES_MODULE_FOLDER="${module_from_program}")

if(ISING_HOLES_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(MPI_CXX_FOUND)
  add_library(ising_holes_mpi MODULE mpi_ranks.cpp)
  set_target_properties(ising_holes_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(ising_holes_mpi PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(ising_holes_mpi PRIVATE ising_holes::platform MPI::MPI_CXX)
  ising_holes_compile_options(ising_holes_mpi)
  install(TARGETS ising_holes_mpi DESTINATION ${module_folder} COMPONENT mpi)
endif()
