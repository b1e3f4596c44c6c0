ising_holes_library(sim band.cpp bond_probability.cpp chain.cpp control_variates.cpp fourier.cpp
  kernels.cpp observation.cpp recorder.cpp reference.cpp seams.cpp series_evaluator.cpp stream.cpp
  strips.cpp swendsen_wang.cpp tiles.cpp wolff.cpp)
target_link_libraries(ising_holes_sim PUBLIC ising_holes::model
  PRIVATE Boost::headers hwy::hwy OpenMP::OpenMP_CXX)
# With -fipa-ra, GCC 12 leaves out the vzeroupper after a call to a function that uses no vectors. The
# next SSE instruction, and the next AVX one, then take about 150 cycles each.
set_source_files_properties(kernels.cpp PROPERTIES COMPILE_OPTIONS
  $<$<CXX_COMPILER_ID:GNU>:-fno-ipa-ra>)
