ising_holes_tests(analysis
  calibration_test.cpp
  estimates_test.cpp
  extrapolation_test.cpp
  jackknife_test.cpp
  reweighting_test.cpp
  scaling_test.cpp
  sources.cpp
  verdict_test.cpp)
target_link_libraries(analysis_tests PRIVATE ising_holes::sim Boost::headers)
