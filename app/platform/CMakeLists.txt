ising_holes_library(platform platform.cpp)
