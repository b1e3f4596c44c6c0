find_package(nlohmann_json 3.10 REQUIRED)

ising_holes_library(report
  answer_figure.cpp
  chart.cpp
  column_meanings.cpp
  correlation_figures.cpp
  exact_correlation_figure.cpp
  exact_figures.cpp
  exact_traces.cpp
  gnuplot.cpp
  gnuplot_chart.cpp
  gnuplot_pictures.cpp
  label.cpp
  lattice_figures.cpp
  magnetic_figures.cpp
  page.cpp
  result_tables.cpp
  sampling.cpp
  scaling_figures.cpp
  study_figures.cpp
  summary.cpp
  table.cpp
  text.cpp
  verdict_text.cpp)
target_link_libraries(ising_holes_report
  PUBLIC ising_holes::comparison
  PRIVATE ising_holes::platform Boost::headers fmt::fmt nlohmann_json::nlohmann_json)
# Nothing here is hot, and -O1 halves the time to build. The warning is about the faulty clean-up
# that GCC 12 makes for nested aggregates; see docs/architecture.md.
target_compile_options(ising_holes_report PRIVATE
  $<$<CONFIG:Release>:-O1> $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
