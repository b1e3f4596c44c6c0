find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "No benchmarks: they need Google Benchmark, which scripts/setup installs")
  return()
endif()

# ising_holes_benchmark(<folder> <source>...) makes the program <build>/bench/<folder>_bench.
function(ising_holes_benchmark folder)
  add_executable(${folder}_bench ${ARGN})
  set_target_properties(${folder}_bench PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  target_link_libraries(${folder}_bench PRIVATE ising_holes::${folder} benchmark::benchmark fmt::fmt)
  ising_holes_compile_options(${folder}_bench)
endfunction()

add_subdirectory(exact)
add_subdirectory(sim)
if(ISING_HOLES_PROGRAM)
  add_subdirectory(cli)
endif()
