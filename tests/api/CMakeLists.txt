ising_holes_tests(api pooling_test.cpp run_test.cpp unpacking_test.cpp)
