ising_holes_tests(store chain_store_test.cpp files_test.cpp folder_update_test.cpp)
