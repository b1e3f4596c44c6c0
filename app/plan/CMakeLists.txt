ising_holes_library(plan
  amplitude.cpp
  crossover.cpp
  design.cpp
  free_energy.cpp
  pilot.cpp
  planner.cpp
  specific_heat.cpp
  study_text.cpp)
target_link_libraries(ising_holes_plan PUBLIC ising_holes::run PRIVATE fmt::fmt)
