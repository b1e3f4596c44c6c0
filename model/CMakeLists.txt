ising_holes_library(model excitations.cpp geometry.cpp model.cpp series.cpp)
target_link_libraries(ising_holes_model PRIVATE fmt::fmt)
