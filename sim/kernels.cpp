// Highway compiles this file once for each instruction set, in a namespace of its own.

// With this optimization, GCC 12 leaves out the vzeroupper after a call to a function that uses no
// vectors. The next SSE instruction, and the next AVX one, then take about 150 cycles each.
#if !defined(__clang__) && !defined(HWY_TARGET_INCLUDE)
#pragma GCC optimize("no-ipa-ra")
#endif

#include "sim/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <numeric>
#include <span>
#include <string>
#include <utility>

#include "model/error.hpp"
#include "sim/band.hpp"
#include "sim/cell_counts.hpp"
#include "sim/fourier.hpp"
#include "sim/observation.hpp"
#include "sim/runs.hpp"
#include "sim/stream.hpp"
#include "sim/strips.hpp"
#include "sim/tiles.hpp"

#ifndef HWY_TARGET_INCLUDE
#ifdef __x86_64__
#include <cpuid.h>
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

// May the kernels use the instructions that deposit and extract bits?
#undef ISING_HOLES_DEPOSITS
#define ISING_HOLES_DEPOSITS (ISING_HOLES_AVX512 || ISING_HOLES_AVX2)
namespace usual {
#include "sim/kernels/all-inl.hpp"
}  // namespace usual

#if ISING_HOLES_AVX2
#undef ISING_HOLES_DEPOSITS
#define ISING_HOLES_DEPOSITS 0
namespace no_deposits {
#include "sim/kernels/all-inl.hpp"  // NOLINT(readability-duplicate-include)
}  // namespace no_deposits
#endif

}  // namespace
}  // namespace ising_holes::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ising_holes::sim {

bool has_slow_deposits(std::string_view vendor, std::uint32_t signature) {
  const std::uint32_t family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
  constexpr std::uint32_t zen_3 = 0x19;
  return (vendor == "AuthenticAMD" || vendor == "HygonGenuine") && family < zen_3;
}

#if HWY_TARGETS & HWY_AVX2
namespace {

bool processor_has_slow_deposits() {
  std::array<unsigned, 3> vendor{};
  std::array<unsigned, 3> unused{};
  unsigned signature = 0;
  __cpuid(0, signature, vendor[0], vendor[2], vendor[1]);
  __cpuid(1, signature, unused[0], unused[1], unused[2]);
  const auto letters = std::bit_cast<std::array<char, 12>>(vendor);
  return has_slow_deposits({letters.data(), letters.size()}, signature);
}

}  // namespace
#endif

const std::vector<const Kernels*>& supported_kernels() {
  static const std::vector<const Kernels*> supported = [] {
    std::vector<const Kernels*> sets;
#if HWY_TARGETS & HWY_AVX3_DL
    if ((hwy::SupportedTargets() & HWY_AVX3_DL) != 0) sets.push_back(&N_AVX3_DL::usual::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
    if ((hwy::SupportedTargets() & HWY_AVX2) != 0) {
      if (!processor_has_slow_deposits()) sets.push_back(&N_AVX2::usual::kernels);
      sets.push_back(&N_AVX2::no_deposits::kernels);
    }
#endif
    sets.push_back(HWY_CHOOSE_FALLBACK(usual::kernels));
    return sets;
  }();
  return supported;
}

const Kernels& kernels_up_to(std::string_view cap) {
  constexpr std::array<std::string_view, 5> best_first{"", "avx512", "avx2", "avx2-no-pdep",
                                                       "portable"};
  const auto* const allowed = std::ranges::find(best_first, cap);
  if (allowed == best_first.end()) {
    throw InputError("ISING_HOLES_SIMD is '" + std::string(cap) +
                     "', but must be avx512, avx2, avx2-no-pdep or portable");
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
