ising_holes_library(comparison
  advice.cpp
  answers.cpp
  design.cpp
  exact_points.cpp
  exact_scaling.cpp
  point_tests.cpp
  results.cpp
  scaling_advice.cpp
  study_work.cpp
  verdict.cpp)
target_link_libraries(ising_holes_comparison
  PUBLIC ising_holes::analysis ising_holes::exact
  PRIVATE fmt::fmt)
