ising_holes_tests(study
  chain_store_test.cpp
  files_test.cpp
  machine_test.cpp
  scheduler_test.cpp
  shipped_test.cpp
  study_file_test.cpp
  values_test.cpp)
