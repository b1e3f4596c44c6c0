ising_holes_library(exact
  cell_plan.cpp
  collapse.cpp
  correlations.cpp
  cost.cpp
  crossover.cpp
  evaluation_hardware.cpp
  evaluation_multiprecision.cpp
  lattice_solution.cpp
  maxima.cpp
  precision.cpp
  quadrature.cpp
  solution.cpp
  toeplitz.cpp
  verify/critical_equations.cpp
  verify/dimers.cpp
  verify/integral.cpp
  verify/onsager.cpp
  verify/paper_form.cpp
  verify/spin_sums.cpp
  verify/verify.cpp)
# These two take the longest, so they are compiled side by side with the rest.
set_source_files_properties(evaluation_hardware.cpp evaluation_multiprecision.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER 13)
  # GCC 14 warns of an overrun inside the shifts of Boost 1.83's cpp_int.
  set_source_files_properties(evaluation_multiprecision.cpp PROPERTIES
    COMPILE_OPTIONS -Wno-array-bounds)
endif()
target_link_libraries(ising_holes_exact
  PUBLIC ising_holes::model
  PRIVATE fmt::fmt $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
