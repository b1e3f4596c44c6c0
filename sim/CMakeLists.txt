ising_holes_library(sim bond_probability.cpp chain.cpp reference.cpp)
target_link_libraries(ising_holes_sim PUBLIC ising_holes::model PRIVATE Boost::headers OpenMP::OpenMP_CXX)
