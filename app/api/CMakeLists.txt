ising_holes_library(api
  arguments.cpp
  call.cpp
  figures.cpp
  model_arguments.cpp
  plan.cpp
  plot.cpp
  progress.cpp
  report_files.cpp
  result_files.cpp
  results.cpp
  run.cpp
  study.cpp
  exact/collapse.cpp
  exact/command.cpp
  exact/correlations.cpp
  exact/critical.cpp
  exact/crossover.cpp
  exact/curves.cpp
  exact/maps.cpp
  exact/sampling.cpp
  exact/thermodynamics.cpp
  exact/verify.cpp)
target_link_libraries(ising_holes_api
  PUBLIC ising_holes::report ising_holes::run ising_holes::plan
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX)
# Nothing here is hot, and -O1 halves the time to build.
target_compile_options(ising_holes_api PRIVATE $<$<CONFIG:Release>:-O1>)
