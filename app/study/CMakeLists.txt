find_package(tomlplusplus 3.3 REQUIRED)

ising_holes_library(study
  encoding.cpp
  settings.cpp
  study.cpp
  study_file.cpp
  syntax.cpp
  temperature.cpp
  values.cpp)
target_link_libraries(ising_holes_study
  PUBLIC ising_holes::exact ising_holes::sim
  PRIVATE fmt::fmt tomlplusplus::tomlplusplus)
