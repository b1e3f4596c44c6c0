#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/bits.hpp"
#include "sim/lattice.hpp"

/// The Fourier modes of the spins at the least wave numbers. The kernels only count the up spins of
/// each column and row. All floating-point work is here, in a fixed order and compiled once, so its
/// result does not depend on the instruction set.
namespace ising_holes::sim {

/// The up spins in each of the 64 columns of some words. Byte b of word k is for bit 8 b + k.
using ColumnCounts = std::array<Word, 8>;

/// The phases exp(i k x) and exp(i k y) of a matrix of spins whose rows are cut into words.
class Phases {
 public:
  enum class Of { strips, strings };

  /// The matrix is that of the stacked strips, or that of the strings' own spins, strip by strip.
  Phases(const Lattice& lattice, Of matrix);

  [[nodiscard]] std::int64_t words() const { return std::ssize(of_word_); }

  /// The sum of count times phase over the columns of a word, and over the rows from `first` on.
  [[nodiscard]] std::complex<double> sum_columns(std::int64_t word,
                                                 const ColumnCounts& counts) const;
  [[nodiscard]] std::complex<double> sum_rows(std::int64_t first,
                                              std::span<const Word> counts) const;

 private:
  /// A column's phase is the product of its word's and its bit's. Bits are in the order in which
  /// ColumnCounts has them in memory.
  std::array<double, 64> cos_of_bit_{};
  std::array<double, 64> sin_of_bit_{};
  std::vector<std::complex<double>> of_word_;
  std::vector<std::complex<double>> of_row_;
};

/// What the kernels look up to measure the Fourier sums and the strings' correlation.
struct CorrelationTables {
  explicit CorrelationTables(const Lattice& lattice)
      : strips(lattice, Phases::Of::strips),
        strings(lattice, Phases::Of::strings),
        string_sites(lattice.string_sites()) {}

  Phases strips;
  Phases strings;
  std::vector<FixedMask> string_sites;
};

/// The tables, with room for one thread to pack one and a half rows of strings.
struct Correlator {
  Correlator(const Lattice& lattice, const CorrelationTables& shared);

  /// An upper bound on the memory of the tables and of this many correlators.
  static std::int64_t bytes(const Lattice& lattice, std::int64_t count);

  const CorrelationTables& tables;
  std::vector<Word> nonzero;
  std::vector<Word> sign;
};

/// The sums of exp(i k x) and of exp(i k y) over all the sites of a lattice that is at least two
/// sites wide, or high. They vanish unless the lattice is a single cell in that direction.
std::complex<double> horizontal_sum_over_sites(const Lattice& lattice);
std::complex<double> vertical_sum_over_sites(const Lattice& lattice);

}  // namespace ising_holes::sim
