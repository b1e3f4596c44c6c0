ising_holes_tests(study scans_test.cpp shipped_test.cpp study_file_test.cpp values_test.cpp)
