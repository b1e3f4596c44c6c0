ising_holes_library(plan
  amplitude.cpp
  collapse.cpp
  crossover.cpp
  cures.cpp
  design.cpp
  free_energy.cpp
  pilot.cpp
  planner.cpp
  point_cures.cpp
  scaling_cures.cpp
  specific_heat.cpp
  study_changes.cpp
  study_text.cpp)
target_link_libraries(ising_holes_plan PUBLIC ising_holes::run PRIVATE fmt::fmt)
