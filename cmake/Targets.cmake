# The settings that every target of this project shares.

function(ising_holes_compile_options target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough
    # GCC 12 sees overlap in plain std::string code (its bug 105329).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    # Fused multiply-adds would make the last digits depend on the processor.
    -ffp-contract=off
    $<$<BOOL:${ISING_HOLES_WERROR}>:-Werror>)
endfunction()

# ising_holes_library(<folder> <source>...) makes the target ising_holes::<folder>.
# Except in the dev preset, its files are compiled a dozen at a time, since the standard headers cost
# more than most of them. So names in unnamed namespaces must differ within a folder.
function(ising_holes_library folder)
  set(target ising_holes_${folder})
  add_library(${target} STATIC ${ARGN})
  add_library(ising_holes::${folder} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${folder} POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD ${ISING_HOLES_UNITY} UNITY_BUILD_BATCH_SIZE 12)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/ising_holes>)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  ising_holes_compile_options(${target})
endfunction()
