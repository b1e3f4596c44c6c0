ising_holes_tests(run machine_test.cpp scheduler_test.cpp)
