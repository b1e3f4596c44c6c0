ising_holes_tests(run machine_test.cpp scheduler_test.cpp)
target_link_libraries(run_tests PRIVATE ising_holes::platform OpenMP::OpenMP_CXX)
