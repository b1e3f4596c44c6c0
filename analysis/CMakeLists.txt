ising_holes_library(analysis
  numerics.cpp
  parallel.cpp
  quantities.cpp
  resampled.cpp
  study_estimates.cpp
  series/autocorrelation.cpp
  series/bins.cpp
  series/controls.cpp
  series/convergence.cpp
  series/jackknife.cpp
  series/map.cpp
  series/point.cpp
  series/reading.cpp
  series/string_errors.cpp
  reweighting/curves.cpp
  reweighting/density.cpp
  reweighting/free_energy.cpp
  reweighting/histogram.cpp
  reweighting/peak.cpp
  reweighting/smooth_curve.cpp
  scaling/crossings.cpp
  scaling/extrapolation.cpp
  scaling/fits.cpp
  scaling/scaling.cpp
  scaling/scaling_table.cpp
  scaling/windows.cpp)
target_link_libraries(ising_holes_analysis
  PUBLIC ising_holes::model
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX $<BUILD_INTERFACE:Boost::headers>)
# Release 1.0 let a program that links this target alone call the exact solution too.
target_link_libraries(ising_holes_analysis INTERFACE ising_holes::exact)

add_subdirectory(comparison EXCLUDE_FROM_ALL)
