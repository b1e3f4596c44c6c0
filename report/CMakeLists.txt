find_package(nlohmann_json 3.10 REQUIRED)

ising_holes_library(report
  table.cpp
  text.cpp)
target_link_libraries(ising_holes_report
  PUBLIC ising_holes::model
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
