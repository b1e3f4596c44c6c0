ising_holes_tests(exact
  crossover_test.cpp
  evaluation_test.cpp
  maxima_test.cpp
  query_test.cpp
  solution_test.cpp
  verify_test.cpp)
