ising_holes_library(exact
  attempt_hardware.cpp
  attempt_wide.cpp
  attempt_widest.cpp
  crossover.cpp
  gauss_sum.cpp
  maxima.cpp
  query.cpp
  solution.cpp)
target_link_libraries(ising_holes_exact
  PUBLIC ising_holes::model
  PRIVATE fmt::fmt $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
