ising_holes_tests(report
  chart_test.cpp
  collapse_figures_test.cpp
  exact_figures_test.cpp
  gnuplot_test.cpp
  latex_test.cpp
  map_figures_test.cpp
  reasons_test.cpp
  study_figures_test.cpp
  table_test.cpp
  text_test.cpp)

# The library may use the exact solution's types, but must need none of its functions.
add_test(NAME report.CallsNoSolver COMMAND ${CMAKE_NM} -C -u $<TARGET_FILE:ising_holes_report>)
set_tests_properties(report.CallsNoSolver PROPERTIES
  FAIL_REGULAR_EXPRESSION " U ising_holes::exact::" PASS_REGULAR_EXPRESSION " U ising_holes::")
