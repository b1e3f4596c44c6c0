#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/estimates.hpp"

namespace ising_holes::analysis {

/// What is kept of a stretch of measurements, of the total energy E and magnetization M. Squares
/// are summed about the stretch's own mean, so a variance is never a difference of large numbers.
struct Moments {
  double count = 0;
  double energy = 0;          ///< The mean of E.
  double energy_squares = 0;  ///< The sum of (E - mean)^2.
  double order = 0;           ///< The mean of |M|.
  double order_squares = 0;   ///< The sum of (|M| - mean)^2.
  double order_fourths = 0;   ///< The sum of M^4.
};

Moments merge(const Moments& a, const Moments& b);
Moments merge(std::span<const Moments> parts);

/// The moments of each `width` successive measurements; the last bin may hold fewer.
std::vector<Moments> bin_series(const Model& model, const Counts& torus, const Series& series,
                                std::int64_t width);

/// Calls visit(span of Measurement) on successive parts of the series, from `first` on.
template <class Visit>
void read_in_parts(const Series& series, std::int64_t first, Visit visit) {
  constexpr std::int64_t part_length = 1 << 16;
  std::vector<Measurement> part;
  for (; first < series.length; first += part_length) {
    part.resize(std::min(part_length, series.length - first));
    series.read(first, part);
    visit(std::span<const Measurement>(part));
  }
}

}  // namespace ising_holes::analysis
