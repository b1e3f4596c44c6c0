ising_holes_tests(sim bits_test.cpp chain_test.cpp golden_test.cpp map_test.cpp recorder_test.cpp
  sampling_test.cpp series_test.cpp steps_test.cpp stream_test.cpp swendsen_wang_test.cpp wolff_test.cpp)
target_link_libraries(sim_tests PRIVATE reference_updates OpenMP::OpenMP_CXX)
