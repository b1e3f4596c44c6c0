find_package(nlohmann_json 3.10 REQUIRED)

# These tests run the built program, as a user would.
ising_holes_tests(cli
  cells_test.cpp
  cluster_test.cpp
  command_test.cpp
  cores_test.cpp
  correlations_test.cpp
  critical_test.cpp
  crossover_test.cpp
  exact_test.cpp
  faults_test.cpp
  folder_test.cpp
  format_test.cpp
  maps_test.cpp
  program.cpp
  plan_test.cpp
  report_test.cpp
  resume_test.cpp
  run_test.cpp
  sharing_test.cpp
  verify_test.cpp)
add_dependencies(cli_tests ising-holes)
target_link_libraries(cli_tests PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE ISING_HOLES_BINARY_DIR="${PROJECT_BINARY_DIR}"
  ISING_HOLES_MPIEXEC="${MPIEXEC_EXECUTABLE}")
