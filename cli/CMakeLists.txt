find_package(CLI11 2.1 REQUIRED)

ising_holes_library(cli
  command.cpp
  critical.cpp
  exact.cpp
  options.cpp
  output.cpp
  verify.cpp)
target_link_libraries(ising_holes_cli
  PUBLIC ising_holes::report ising_holes::study
  PRIVATE CLI11::CLI11 fmt::fmt OpenMP::OpenMP_CXX)
# CLI11 is large and runs once.
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_executable(ising-holes main.cpp)
set_target_properties(ising-holes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(ising-holes PRIVATE ising_holes::cli)
ising_holes_compile_options(ising-holes)
