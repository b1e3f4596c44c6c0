ising_holes_library(comparison
  answers.cpp
  collapse.cpp
  design.cpp
  exact_budget.cpp
  exact_maps.cpp
  exact_peaks.cpp
  exact_points.cpp
  exact_scaling.cpp
  point_tests.cpp
  results.cpp
  verdict.cpp
  warnings.cpp)
target_link_libraries(ising_holes_comparison
  PUBLIC ising_holes::analysis ising_holes::exact
  PRIVATE fmt::fmt)
