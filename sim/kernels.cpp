// Highway compiles this file once for each instruction set, in a namespace of its own.
#include "sim/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <span>
#include <string>
#include <utility>

#include "model/error.hpp"
#include "sim/band.hpp"
#include "sim/fourier.hpp"
#include "sim/observation.hpp"
#include "sim/runs.hpp"
#include "sim/stream.hpp"
#include "sim/strips.hpp"
#include "sim/tiles.hpp"

#ifndef HWY_TARGET_INCLUDE
#ifdef __x86_64__
#define HWY_WANT_AVX3_DL
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3)
#else
#define HWY_COMPILE_ONLY_SCALAR
#endif
#define HWY_TARGET_INCLUDE "sim/kernels.cpp"
#endif
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#undef ISING_HOLES_AVX512
#undef ISING_HOLES_AVX2
#define ISING_HOLES_AVX512 (HWY_TARGET == HWY_AVX3_DL)
#define ISING_HOLES_AVX2 (HWY_TARGET == HWY_AVX2)

HWY_BEFORE_NAMESPACE();
namespace ising_holes::sim::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Each part uses only those before it.
// clang-format off
#include "sim/kernels/primitives-inl.hpp"
#include "sim/kernels/random-inl.hpp"
#include "sim/kernels/counting-inl.hpp"
#include "sim/kernels/strings-inl.hpp"
#include "sim/kernels/bonds-inl.hpp"
#include "sim/kernels/forest-inl.hpp"
#include "sim/kernels/row_labels-inl.hpp"
#include "sim/kernels/labels-inl.hpp"
#include "sim/kernels/colouring-inl.hpp"
#include "sim/kernels/extra_colourings-inl.hpp"
#include "sim/kernels/random_buffers-inl.hpp"
#include "sim/kernels/tile_strings-inl.hpp"
#include "sim/kernels/fronts-inl.hpp"
#include "sim/kernels/wolff-inl.hpp"
#include "sim/kernels/correlations-inl.hpp"
// clang-format on

constexpr Kernels kernels{
    .name = ISING_HOLES_AVX512 ? "avx512" : (ISING_HOLES_AVX2 ? "avx2" : "portable"),
    .random_words = random_words,
    .thin = thin,
    .draw_bonds = draw_bonds,
    .label_clusters = label_clusters,
    .draw_extra_coins = draw_extra_coins,
    .colour_strips = colour_strips,
    .colour_strings = colour_strings,
    .copy_string_ends = copy_string_ends,
    .measure_band = measure_band,
    .count_colourings = count_colourings,
    .correlate_band = correlate_band,
    .random_below = random_below,
    .grow_cluster = grow_cluster,
    .flip_cluster = flip_cluster,
    .measure_tiles = measure_tiles,
    .correlate_tiles = correlate_tiles,
    .steps = {count_bits, extract_bits, deposit_bits, extract_to_bytes, deposit_from_bytes,
              fill_runs, label_row, grow_forest, flood},
};

}  // namespace
}  // namespace ising_holes::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ising_holes::sim {

const std::vector<const Kernels*>& supported_kernels() {
  static const std::vector<const Kernels*> supported = [] {
    std::vector<const Kernels*> sets;
#if HWY_TARGETS & HWY_AVX3_DL
    if ((hwy::SupportedTargets() & HWY_AVX3_DL) != 0) sets.push_back(&N_AVX3_DL::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
    if ((hwy::SupportedTargets() & HWY_AVX2) != 0) sets.push_back(&N_AVX2::kernels);
#endif
    sets.push_back(HWY_CHOOSE_FALLBACK(kernels));
    return sets;
  }();
  return supported;
}

const Kernels& kernels_up_to(std::string_view cap) {
  constexpr std::array<std::string_view, 4> best_first{"", "avx512", "avx2", "portable"};
  const auto* const allowed = std::ranges::find(best_first, cap);
  if (allowed == best_first.end()) {
    throw InputError("ISING_HOLES_SIMD is '" + std::string(cap) +
                     "', but must be avx512, avx2 or portable");
  }
  return **std::ranges::find_if(supported_kernels(), [&](const Kernels* set) {
    return std::ranges::find(best_first, set->name) >= allowed;
  });
}

const Kernels& chosen_kernels() {
  const char* cap = std::getenv("ISING_HOLES_SIMD");
  return kernels_up_to(cap == nullptr ? "" : cap);
}

}  // namespace ising_holes::sim
#endif
