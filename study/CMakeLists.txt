ising_holes_library(study
  parallel.cpp
  temperature.cpp
  values.cpp)
target_link_libraries(ising_holes_study
  PUBLIC ising_holes::model
  PRIVATE fmt::fmt OpenMP::OpenMP_CXX)
