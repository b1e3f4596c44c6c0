ising_holes_tests(report
  chart_test.cpp
  gnuplot_test.cpp
  table_test.cpp
  text_test.cpp)
