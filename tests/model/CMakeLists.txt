ising_holes_tests(model model_test.cpp)
