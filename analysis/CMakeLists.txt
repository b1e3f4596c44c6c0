ising_holes_library(analysis
  advice.cpp
  autocorrelation.cpp
  convergence.cpp
  curves.cpp
  distributions.cpp
  estimates.cpp
  extrapolation.cpp
  free_energy.cpp
  histogram.cpp
  jackknife.cpp
  moments.cpp
  parallel.cpp
  peak.cpp
  results.cpp
  reweighting.cpp
  scaling.cpp
  size_pair.cpp
  verdict.cpp)
target_link_libraries(ising_holes_analysis
  PUBLIC ising_holes::exact ising_holes::model
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
