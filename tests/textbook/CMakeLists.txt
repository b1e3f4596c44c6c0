# The textbook updates, which the tests and the benchmarks share.
add_library(reference_updates STATIC reference.cpp)
target_link_libraries(reference_updates PUBLIC ising_holes::sim Boost::headers)
ising_holes_compile_options(reference_updates)
