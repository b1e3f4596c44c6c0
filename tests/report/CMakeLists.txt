ising_holes_tests(report
  gnuplot_test.cpp
  manual_test.cpp
  sampling_test.cpp
  table_test.cpp
  text_test.cpp)
