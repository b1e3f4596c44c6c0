ising_holes_library(analysis
  advice.cpp
  autocorrelation.cpp
  bins.cpp
  control_variates.cpp
  convergence.cpp
  curves.cpp
  drift.cpp
  estimates.cpp
  excitations.cpp
  extrapolation.cpp
  free_energy.cpp
  histogram.cpp
  jackknife.cpp
  numerics.cpp
  parallel.cpp
  peak.cpp
  quantities.cpp
  reweighting.cpp
  scaling.cpp
  series_reading.cpp
  size_pair.cpp
  study_estimates.cpp)
target_link_libraries(ising_holes_analysis
  PUBLIC ising_holes::model
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX $<BUILD_INTERFACE:Boost::headers>)
# Release 1.0 let a program that links this target alone call the exact solution too.
target_link_libraries(ising_holes_analysis INTERFACE ising_holes::exact)

add_subdirectory(comparison EXCLUDE_FROM_ALL)
