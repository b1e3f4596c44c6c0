cmake_minimum_required(VERSION 3.25)
project(ising_holes
  VERSION 1.2.0
  DESCRIPTION "The Ising model with holes: cluster Monte Carlo beside the exact solution"
  LANGUAGES C CXX)

option(ISING_HOLES_PROGRAM "Build the ising-holes program" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_INSTALL "Make the install rules and packages" ${PROJECT_IS_TOP_LEVEL})
option(ISING_HOLES_PYTHON "Build the Python package, which needs nanobind" OFF)
option(ISING_HOLES_MPI "Build MPI support if MPI is found" ON)
option(ISING_HOLES_UNITY "Compile each folder's files together, which makes a full build quicker" ON)
option(ISING_HOLES_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # Lets Make compile the libraries side by side.

include(GNUInstallDirs)
include(cmake/Targets.cmake)

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # From CMake 3.30 on, Boost is found by its own files.
endif()
find_package(Boost 1.74 REQUIRED)
# Asked for 3.4, Eigen 5 would refuse, and asked for a range that ends at 5, so would Eigen 3.4.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0.3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

set(library_folders model exact sim analysis)
foreach(folder IN LISTS library_folders)
  add_subdirectory(${folder})
endforeach()
if(ISING_HOLES_PROGRAM)
  add_subdirectory(app)
endif()

if(ISING_HOLES_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ISING_HOLES_PYTHON)
  add_subdirectory(python)
endif()
if(ISING_HOLES_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(ISING_HOLES_INSTALL)
  include(cmake/Install.cmake)
endif()
