ising_holes_library(sim band.cpp bond_probability.cpp chain.cpp control_variates.cpp fourier.cpp
  kernels.cpp lattice.cpp map_recorder.cpp observation.cpp recorder.cpp seams.cpp
  series_evaluator.cpp stream.cpp strips.cpp swendsen_wang.cpp tiles.cpp wolff.cpp)
# Highway includes this file again for each instruction set.
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(ising_holes_sim PUBLIC ising_holes::model
  PRIVATE Boost::headers hwy::hwy OpenMP::OpenMP_CXX)
# GCC clears small arrays with `rep stos`, whose startup cost is a tenth of a small sweep.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mstringop-strategy=libcall ISING_HOLES_HAS_STRINGOP_STRATEGY)
if(ISING_HOLES_HAS_STRINGOP_STRATEGY)
  target_compile_options(ising_holes_sim PRIVATE -mstringop-strategy=libcall)
endif()
