cmake_minimum_required(VERSION 3.25)
project(ising_holes_example LANGUAGES CXX)

set(REPOSITORY "" CACHE STRING "A git URL of ising-holes. If empty, the installed one is used")
set(REVISION main CACHE STRING "The commit, tag or branch to take from it")

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(ising_holes GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${REVISION})
  FetchContent_MakeAvailable(ising_holes)
else()
  find_package(ising_holes 1.0 REQUIRED)
endif()

add_executable(specific_heat specific_heat.cpp)
target_link_libraries(specific_heat PRIVATE ising_holes::analysis ising_holes::exact ising_holes::sim)
