find_package(Iconv REQUIRED)  # It is part of glibc, and a library of its own elsewhere.
find_package(tomlplusplus 3.3 REQUIRED)

ising_holes_library(study
  cells.cpp
  encoding.cpp
  keys.cpp
  ranges.cpp
  settings.cpp
  study.cpp
  study_file.cpp
  syntax.cpp
  temperature.cpp
  toml.cpp
  typed_value.cpp
  values.cpp)
target_link_libraries(ising_holes_study
  PUBLIC ising_holes::exact ising_holes::sim
  PRIVATE Boost::headers fmt::fmt Iconv::Iconv tomlplusplus::tomlplusplus)
