ising_holes_tests(run abridged_test.cpp callback_test.cpp machine_test.cpp scheduler_test.cpp)
target_link_libraries(run_tests PRIVATE ising_holes::platform OpenMP::OpenMP_CXX)
