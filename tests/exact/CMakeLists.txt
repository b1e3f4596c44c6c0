ising_holes_tests(exact solution_test.cpp)
