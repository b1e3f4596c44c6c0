ising_holes_benchmark(exact solution_bench.cpp)
