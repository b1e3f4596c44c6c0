# Read by find_package(ising_holes). The libraries are static, so it finds what they link to.
include(CMakeFindDependencyMacro)
find_dependency(fmt 9)
find_dependency(hwy 1.0)
find_dependency(OpenMP COMPONENTS CXX)
include(${CMAKE_CURRENT_LIST_DIR}/ising_holes-targets.cmake)
