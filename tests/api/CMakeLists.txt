ising_holes_tests(api run_test.cpp)
