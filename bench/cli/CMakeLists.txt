ising_holes_benchmark(cli run_bench.cpp)
add_dependencies(cli_bench ising-holes)
target_compile_definitions(cli_bench PRIVATE ISING_HOLES_PROGRAM="$<TARGET_FILE:ising-holes>")
