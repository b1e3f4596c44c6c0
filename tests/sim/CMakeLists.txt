ising_holes_tests(sim swendsen_wang_test.cpp wolff_test.cpp)
target_link_libraries(sim_tests PRIVATE Boost::headers OpenMP::OpenMP_CXX)
