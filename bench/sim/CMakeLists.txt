ising_holes_benchmark(sim ratio_table.cpp sweeps_bench.cpp)
target_link_libraries(sim_bench PRIVATE ising_holes::analysis reference_updates)
