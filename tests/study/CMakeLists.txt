ising_holes_tests(study cells_test.cpp keys_test.cpp scans_test.cpp shipped_test.cpp
  study_file_test.cpp values_test.cpp)
