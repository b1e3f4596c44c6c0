add_library(calibration STATIC answers.cpp chains.cpp estimators.cpp magnetic.cpp maps.cpp
  marginal_chains.cpp random_studies.cpp short_chains.cpp size_studies.cpp tally.cpp)
target_link_libraries(calibration PUBLIC ising_holes::comparison ising_holes::sim test_support)
set_target_properties(calibration PROPERTIES UNITY_BUILD ${ISING_HOLES_UNITY})
target_compile_options(calibration PRIVATE $<$<CONFIG:Release>:-O1>)
ising_holes_compile_options(calibration)

if(NOT ISING_HOLES_PROGRAM)
  return()
endif()
add_library(plan_calibration STATIC advice.cpp plans.cpp)
target_link_libraries(plan_calibration PUBLIC calibration ising_holes::api)
target_compile_options(plan_calibration PRIVATE $<$<CONFIG:Release>:-O1>)
ising_holes_compile_options(plan_calibration)

add_executable(calibrate calibrate.cpp)
target_link_libraries(calibrate PRIVATE plan_calibration)
ising_holes_compile_options(calibrate)
