find_package(GTest QUIET)
find_package(rapidcheck QUIET)
if(NOT GTest_FOUND OR NOT rapidcheck_FOUND)
  message(STATUS "No tests: they need GoogleTest and RapidCheck, which scripts/setup installs")
  return()
endif()
include(GoogleTest)

add_library(test_support STATIC support/enumeration.cpp support/reference_table.cpp
  support/scratch.cpp)
target_link_libraries(test_support PUBLIC ising_holes::model GTest::gmock_main rapidcheck fmt::fmt)
target_compile_definitions(test_support PUBLIC ISING_HOLES_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
ising_holes_compile_options(test_support)

# ising_holes_tests(<folder> <source>...) makes the program <folder>_tests.
# Its files are compiled as one, since GoogleTest's headers cost more than most of them.
# Tests with "Slow" in their name are left out under the sanitizers.
function(ising_holes_tests folder)
  add_executable(${folder}_tests ${ARGN})
  set_target_properties(${folder}_tests PROPERTIES
    UNITY_BUILD ${ISING_HOLES_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${folder}_tests PRIVATE ising_holes::${folder} test_support)
  target_compile_options(${folder}_tests PRIVATE $<$<CONFIG:Release>:-O1>)
  ising_holes_compile_options(${folder}_tests)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST
    NO_PRETTY_VALUES)
endfunction()

foreach(folder IN LISTS library_folders)
  add_subdirectory(${folder})
endforeach()

if(ISING_HOLES_PROGRAM)
  foreach(folder IN ITEMS study store run report api cli)
    add_subdirectory(${folder})
  endforeach()
  add_test(NAME slurm.ScriptsSaveAndRequeueOnlyTheirOwnJob
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/slurm/scripts_test.sh ${PROJECT_BINARY_DIR})
endif()
add_subdirectory(calibration)
