find_package(CLI11 2.1 REQUIRED)

ising_holes_library(cli
  analyze.cpp
  command.cpp
  exact.cpp
  init.cpp
  options.cpp
  output.cpp
  plan.cpp
  program.cpp
  progress_bar.cpp
  results.cpp
  run.cpp
  status.cpp
  stop.cpp)
target_link_libraries(ising_holes_cli
  PUBLIC ising_holes::api
  PRIVATE CLI11::CLI11 fmt::fmt)
# Nothing here is hot, and -O1 halves the time to build.
target_compile_options(ising_holes_cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(ising-holes main.cpp)
set_target_properties(ising-holes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(ising-holes PRIVATE ising_holes::cli)
ising_holes_compile_options(ising-holes)
