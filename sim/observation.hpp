#pragma once

#include <array>
#include <complex>
#include <cstdint>

#include "sim/chain.hpp"

namespace ising_holes::sim {

/// Sums of exp(i k x) and exp(i k y) over the up spins, at the least wave number of each direction.
struct FourierSums {
  std::complex<double> horizontal;
  std::complex<double> vertical;
};

/// Counts of some set of bonds: those that are satisfied, or those that are open. Here and in
/// ColouringCounts, string bonds count as vertical ones unless the lattice keeps its strings apart.
struct BondCounts {
  std::int64_t horizontal = 0;
  std::int64_t vertical = 0;
  std::int64_t string = 0;
  /// Groups of four bonds that are all in the set. These are the plaquettes inside a word and a
  /// band, and some made-up ones that pair a word of the band's last row with one of its first.
  /// A group with a bond that counts in `string` is left out.
  std::int64_t plaquettes = 0;
  std::int64_t whole_strings = 0;  ///< Strings of two bonds or more that are all in the set.
};

/// Swendsen-Wang colours its clusters in this many independent ways if it records control variates.
/// Each is held in a plane of bits, and plane 0 is the chain's own spins.
inline constexpr int colour_planes = 4;

/// The extra colourings that are measured. Each is the XOR of the planes whose bits are set here.
/// Any two such sums are independent, of each other and of plane 0. The variance of a mean depends
/// on pairs alone, so these do as well as eight colourings that are drawn one by one.
inline constexpr std::array extra_colourings{0b0010, 0b0100, 0b1000, 0b0011,
                                             0b0101, 0b1001, 0b0110, 0b1010};

/// What is counted in one extra colouring.
struct ColouringCounts {
  std::int64_t broken_horizontal = 0;
  std::int64_t broken_vertical = 0;
  std::int64_t broken_string = 0;
  std::int64_t up = 0;
};

/// What a measured sweep yields for the series, beside its Measurement. Each member is a sum over
/// the lattice, so each band can find its share.
struct Observation {
  // These two need ChainSpec::correlations.
  FourierSums fourier;
  /// The sum of u u over the pairs of strings at distance 1, 2, 4 and so on, where u is the mean of
  /// a string's end spins. A row has at most 2^40 strings.
  std::array<std::int64_t, 40> string_products{};

  // These three need ChainSpec::improved.
  BondCounts satisfied;  ///< Before the sweep.
  BondCounts open;
  std::array<ColouringCounts, extra_colourings.size()> colourings{};

  void add(const Observation& part);
};

/// The correlation is measured in the last of each this many measurements, and string_products is
/// zero in the others. The number divides stretch_length.
std::int64_t correlation_interval(const ChainSpec& spec);

/// Does a measured sweep with this number, counted from 1, measure the correlation?
bool measures_correlation(const ChainSpec& spec, std::int64_t sweep);

}  // namespace ising_holes::sim
