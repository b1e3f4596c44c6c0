cmake_minimum_required(VERSION 3.25)
project(ising_holes
  VERSION 1.0.0
  DESCRIPTION "The Ising model with holes: cluster Monte Carlo beside the exact solution"
  LANGUAGES C CXX)

option(ISING_HOLES_PROGRAM "Build the ising-holes program" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_MPI "Build MPI support if MPI is found" ON)
option(ISING_HOLES_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/Targets.cmake)

find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

set(folders model exact sim analysis)
if(ISING_HOLES_PROGRAM)
  list(APPEND folders study report cli)
endif()
foreach(folder IN LISTS folders)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(ISING_HOLES_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ISING_HOLES_BENCHMARKS)
  add_subdirectory(bench)
endif()
