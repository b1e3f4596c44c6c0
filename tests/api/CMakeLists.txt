ising_holes_tests(api run_test.cpp unpacking_test.cpp)
