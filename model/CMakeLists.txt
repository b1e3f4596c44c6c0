ising_holes_library(model model.cpp series.cpp)
target_link_libraries(ising_holes_model PRIVATE fmt::fmt)
