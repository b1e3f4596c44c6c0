#include "sim/fourier.hpp"

#include <algorithm>
#include <bit>
#include <numbers>

namespace ising_holes::sim {
namespace {

/// exp(2 pi i place / length), by its Taylor series. Only IEEE arithmetic goes into it, so that a
/// series does not depend on the last digit of the system's sine. The first term left out is at
/// most pi^29 / 29! = 3e-17.
std::complex<double> phase(std::int64_t place, std::int64_t length) {
  place %= length;
  if (2 * place > length) place -= length;
  const double angle =
      2 * std::numbers::pi * static_cast<double>(place) / static_cast<double>(length);
  std::complex<double> sum = 1;
  for (int order = 28; order >= 1; --order) {
    const double factor = angle / order;
    sum = {1 - factor * sum.imag(), factor * sum.real()};
  }
  return sum;
}

/// The kernels read up to two words beyond the bits that they use.
std::int64_t packed_words(const Lattice& lattice) { return words_for(lattice.strings * 3 / 2) + 2; }

/// The sum of the phases of all spins along one direction, in which the lattice and its drawn cell
/// have these lengths.
std::complex<double> sum_over_drawn_sites(const Lattice& lattice,
                                          std::int64_t Pattern::Place::*direction,
                                          std::int64_t length, std::int64_t cell_length) {
  if (length > cell_length) return 0;
  const std::int64_t spins = lattice.cell->counts().spins;
  std::vector<std::int64_t> at_place(length);
  for (std::int64_t spin = 0; spin < spins; ++spin)
    at_place[lattice.cell->place_of_spin(spin).*direction] += lattice.counts.spins / spins;
  std::complex<double> sum;
  for (std::int64_t place = 0; place < length; ++place)
    sum += static_cast<double>(at_place[place]) * phase(place, length);
  return sum;
}

}  // namespace

Phases::Phases(const Lattice& lattice, Of matrix) {
  const bool of_strings = matrix == Of::strings;
  const std::int64_t step = of_strings ? lattice.spacing : 1;
  for (int i = 0; i < 64; ++i) {
    const int byte = std::endian::native == std::endian::little ? i % 8 : 7 - i % 8;
    const std::complex<double> of_bit = phase((8 * byte + i / 8) * step, lattice.width);
    cos_of_bit_[i] = of_bit.real();
    sin_of_bit_[i] = of_bit.imag();
  }
  of_word_.resize(words_for(lattice.width / step));
  for (std::int64_t word = 0; word < words(); ++word) {
    of_word_[word] = phase(64 * word * step + step - 1, lattice.width);
  }
  const std::int64_t rows = of_strings ? lattice.string_rows : lattice.strip_rows;
  const std::int64_t top = of_strings ? lattice.strip_rows : 0;
  of_row_.resize(rows * (of_strings ? lattice.strips_with_strings : lattice.strips));
  for (std::int64_t row = 0; row < std::ssize(of_row_); ++row) {
    of_row_[row] = phase(row / rows * (lattice.strip_rows + lattice.string_rows) + top + row % rows,
                         lattice.height);
  }
}

std::complex<double> Phases::sum_columns(std::int64_t word, const ColumnCounts& counts) const {
  const auto bytes = std::bit_cast<std::array<std::uint8_t, 64>>(counts);
  std::array<std::int32_t, 64> wide{};
  std::ranges::copy(bytes, wide.begin());
  // Four running sums fit vectors, which one would not.
  std::array<double, 4> cos{};
  std::array<double, 4> sin{};
  for (int first = 0; first < 64; first += 4) {
    for (int i = 0; i < 4; ++i) {
      cos[i] += wide[first + i] * cos_of_bit_[first + i];
      sin[i] += wide[first + i] * sin_of_bit_[first + i];
    }
  }
  return of_word_[word] *
         std::complex(cos[0] + cos[1] + cos[2] + cos[3], sin[0] + sin[1] + sin[2] + sin[3]);
}

std::complex<double> Phases::sum_rows(std::int64_t first, std::span<const Word> counts) const {
  // The order of the additions fixes the last bits of the stored series.
  std::complex<double> sum;
  for (const Word count : counts) {
    sum += static_cast<double>(static_cast<std::int64_t>(count)) * of_row_[first++];
  }
  return sum;
}

Correlator::Correlator(const Lattice& lattice, const CorrelationTables& shared)
    : tables(shared), nonzero(packed_words(lattice)), sign(packed_words(lattice)) {}

std::int64_t Correlator::bytes(const Lattice& lattice, std::int64_t count) {
  constexpr std::int64_t overhead = 4096;  // The tables of bits, and the allocator's records.
  return overhead + (32 + std::int64_t{sizeof(FixedMask)}) * words_for(lattice.width) +
         16 * lattice.height + count * (16 * packed_words(lattice) + 128);
}

std::complex<double> horizontal_sum_over_sites(const Lattice& lattice) {
  if (lattice.cell)
    return sum_over_drawn_sites(lattice, &Pattern::Place::column, lattice.width,
                                lattice.cell->columns());
  if (lattice.strings > 1) return 0;
  return static_cast<double>(lattice.strips_with_strings * lattice.string_rows) *
         phase(lattice.width - 1, lattice.width);
}

std::complex<double> vertical_sum_over_sites(const Lattice& lattice) {
  if (lattice.cell)
    return sum_over_drawn_sites(lattice, &Pattern::Place::row, lattice.height,
                                lattice.cell->rows());
  if (lattice.strips > 1 || lattice.string_rows == 0) return 0;
  // A spin in every row of each string's column would sum to zero, which leaves the other columns.
  std::complex<double> sum;
  for (std::int64_t row = 0; row < lattice.strip_rows; ++row) sum += phase(row, lattice.height);
  return static_cast<double>(lattice.width - lattice.strings) * sum;
}

}  // namespace ising_holes::sim
