ising_holes_tests(study shipped_test.cpp study_file_test.cpp values_test.cpp)
