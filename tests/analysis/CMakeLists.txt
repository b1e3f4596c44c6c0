ising_holes_tests(analysis
  calibration_test.cpp
  comparison/maps_test.cpp
  comparison/planted_faults_test.cpp
  comparison/scaling_test.cpp
  comparison/verdict_test.cpp
  control_variates_test.cpp
  convergence_test.cpp
  estimates_test.cpp
  fits_test.cpp
  flips_test.cpp
  resampled_test.cpp
  reweighting_test.cpp
  sources.cpp)
target_link_libraries(analysis_tests PRIVATE calibration Boost::headers)
target_link_libraries(analysis_tests PRIVATE reference_updates)
