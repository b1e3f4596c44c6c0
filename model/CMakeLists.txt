ising_holes_library(model drawing.cpp excitations.cpp geometry.cpp map_sums.cpp model.cpp pattern.cpp
  series.cpp)
target_link_libraries(ising_holes_model PRIVATE fmt::fmt)
