ising_holes_tests(api
  advice_test.cpp
  arguments_test.cpp
  cells_test.cpp
  collapse_test.cpp
  manual_test.cpp
  plan_test.cpp
  pooling_test.cpp
  run_test.cpp
  sampling_test.cpp
  unpacking_test.cpp)
target_link_libraries(api_tests PRIVATE plan_calibration)
