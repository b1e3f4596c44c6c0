find_package(nlohmann_json 3.10 REQUIRED)

ising_holes_library(report
  figures/answer_figure.cpp
  figures/axes.cpp
  figures/chart.cpp
  figures/collapse_figures.cpp
  figures/comparison_chart.cpp
  figures/comparison_figures.cpp
  figures/correlation_figures.cpp
  figures/exact_correlation_figure.cpp
  figures/exact_figures.cpp
  figures/label.cpp
  figures/lattice_figures.cpp
  figures/magnetic_figures.cpp
  figures/map_figures.cpp
  figures/plotted_model.cpp
  figures/scaling_figures.cpp
  render/csv_json.cpp
  render/gnuplot.cpp
  render/gnuplot_chart.cpp
  render/gnuplot_pictures.cpp
  render/latex.cpp
  render/page.cpp
  render/symbols.cpp
  render/ticks.cpp
  tables/columns.cpp
  tables/map_table.cpp
  tables/reasons.cpp
  tables/result_tables.cpp
  tables/summary.cpp
  tables/text.cpp
  tables/verdict_text.cpp)
target_link_libraries(ising_holes_report
  PUBLIC ising_holes::comparison
  PRIVATE ising_holes::platform Boost::headers fmt::fmt nlohmann_json::nlohmann_json)
# Nothing here is hot, and -O1 halves the time to build. The warning is about the faulty clean-up
# that GCC 12 makes for nested aggregates; see docs/architecture.md.
target_compile_options(ising_holes_report PRIVATE
  $<$<CONFIG:Release>:-O1> $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
