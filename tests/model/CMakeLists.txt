ising_holes_tests(model geometry_test.cpp model_test.cpp pattern_test.cpp)
