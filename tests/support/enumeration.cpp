#include "tests/support/enumeration.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <map>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace ising_holes::test {
namespace {

using Place = std::pair<std::int64_t, std::int64_t>;

struct Bond {
  int from;
  int to;
  int kind;  // 0 horizontal, 1 strip, 2 string
};

std::vector<Bond> bonds_of(const Pattern& cell, const Size& size, std::map<Place, int>& numbers) {
  const std::int64_t rows = cell.rows() * size.strips;
  const std::int64_t columns = cell.columns() * size.strings;
  for (std::int64_t i = 0; i < rows * columns; ++i) {
    if (cell.at(i / columns, i % columns).has_spin)
      numbers.try_emplace({i / columns, i % columns}, static_cast<int>(numbers.size()));
  }
  std::vector<Bond> bonds;
  for (const auto& [place, number] : numbers) {
    const auto [row, column] = place;
    const Pattern::Site& site = cell.at(row, column);
    if (site.right && (column + 1 < columns || joins_left_and_right(size.boundary)))
      bonds.push_back(
          {number, numbers.at({row, (column + 1) % columns}), static_cast<int>(*site.right)});
    if (site.below && (row + 1 < rows || joins_top_and_bottom(size.boundary)))
      bonds.push_back(
          {number, numbers.at({(row + 1) % rows, column}), static_cast<int>(*site.below)});
  }
  return bonds;
}

/// Also gives each place its number.
std::vector<Bond> bonds_of(const Geometry& geometry, const Size& size,
                           std::map<Place, int>& numbers) {
  if (geometry.pattern()) return bonds_of(*geometry.pattern(), size, numbers);
  const Model& model = geometry.as_strips();
  const std::int64_t period = model.strip_width + model.string_length;
  const bool open_below = !joins_top_and_bottom(size.boundary);
  const bool open_right = !joins_left_and_right(size.boundary);
  const std::int64_t rows = period * size.strips - (open_below ? model.string_length - 1 : 0);
  const std::int64_t columns = model.string_spacing * size.strings;
  const auto spin = [&](std::int64_t row, std::int64_t column) {
    const Place place{row % rows, column % columns};
    return numbers.try_emplace(place, static_cast<int>(numbers.size())).first->second;
  };
  std::vector<Bond> bonds;
  for (std::int64_t row = 0; row < rows; ++row) {
    for (std::int64_t column = 0; column < columns; ++column) {
      if (row % period <= model.strip_width && !(open_right && column + 1 == columns)) {
        bonds.push_back({spin(row, column), spin(row, column + 1), 0});
      }
      if (open_below && row + 1 == rows) continue;
      if (row % period < model.strip_width) {
        bonds.push_back({spin(row, column), spin(row + 1, column), 1});
      } else if ((column + 1) % model.string_spacing == 0) {
        bonds.push_back({spin(row, column), spin(row + 1, column), 2});
      }
    }
  }
  return bonds;
}

/// The energy above that of the aligned state.
double excitation(const Geometry& model, const Counts& lattice, const Measurement& m) {
  const auto [horizontal, strip, string] = model.couplings();
  return 2 * horizontal * static_cast<double>(lattice.horizontal_bonds - m.horizontal) +
         2 * strip * static_cast<double>(lattice.strip_bonds - m.strip) +
         2 * string * static_cast<double>(lattice.string_bonds - m.string);
}

double weight_sum(const Geometry& model, const Counts& lattice, const std::vector<Level>& levels,
                  double beta) {
  double sum = 0;
  for (const Level& level : levels) {
    sum += static_cast<double>(level.states) *
           std::exp(-beta * excitation(model, lattice, level.measurement));
  }
  return sum;
}

}  // namespace

std::vector<Level> enumerate(const Geometry& model, const Size& size) {
  const std::int64_t spins = model.counts(size).spins;
  if (spins > 24) throw std::invalid_argument("too many spins to enumerate");
  std::map<Place, int> numbers;
  const std::vector<Bond> bonds = bonds_of(model, size, numbers);
  std::map<std::array<std::int64_t, 4>, std::int64_t> tally;
  for (std::uint32_t state = 0; state < (1U << spins); ++state) {
    std::array<std::int64_t, 4> key{0, 0, 0, 2 * std::popcount(state) - spins};
    for (const Bond& bond : bonds) {
      key[bond.kind] += 1 - (((state >> bond.from) ^ (state >> bond.to)) & 1U);
    }
    ++tally[key];
  }
  std::vector<Level> levels;
  levels.reserve(tally.size());
  for (const auto& [key, states] : tally) {
    levels.push_back({{key[0], key[1], key[2], key[3]}, states});
  }
  return levels;
}

std::vector<double> probabilities(const Geometry& model, const Size& size,
                                  const std::vector<Level>& levels, double beta) {
  const Counts lattice = model.counts(size);
  const double sum = weight_sum(model, lattice, levels, beta);
  std::vector<double> result;
  result.reserve(levels.size());
  for (const Level& level : levels)
    result.push_back(weight_sum(model, lattice, {level}, beta) / sum);
  return result;
}

Averages averages(const Geometry& model, const Size& size, const std::vector<Level>& levels,
                  double beta) {
  const Counts lattice = model.counts(size);
  const auto spins = static_cast<double>(lattice.spins);
  const std::vector<double> weights = probabilities(model, size, levels, beta);
  const auto mean = [&](auto quantity) {
    double sum = 0;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      sum += weights[i] * quantity(levels[i].measurement);
    }
    return sum;
  };
  const auto above = [&](const Measurement& m) { return excitation(model, lattice, m); };
  const auto moment = [&](int power) {
    return mean([&](const Measurement& m) {
      return std::pow(std::abs(static_cast<double>(m.magnetization)) / spins, power);
    });
  };
  const double ground = model.energy(lattice, levels[0].measurement) - above(levels[0].measurement);
  const double log_sum = std::log(weight_sum(model, lattice, levels, beta));
  const double mean_above = mean(above);
  const double variance =
      mean([&](const Measurement& m) { return std::pow(above(m) - mean_above, 2); });
  return {.free_energy = (ground - log_sum / beta) / spins,
          .energy = (ground + mean_above) / spins,
          .entropy = (log_sum + beta * mean_above) / spins,
          .specific_heat = beta * beta * variance / spins,
          .abs_magnetization = moment(1),
          .susceptibility = beta * spins * (moment(2) - moment(1) * moment(1)),
          .binder = 1 - moment(4) / (3 * moment(2) * moment(2)),
          .magnetization_squared = moment(2)};
}

Lengths second_moment_lengths(const Geometry& model, const Size& size, double beta) {
  std::map<Place, int> numbers;
  const std::vector<Bond> bonds = bonds_of(model, size, numbers);
  const std::array sides{static_cast<double>(model.columns(size)),
                         static_cast<double>(model.cell_rows() * size.strips)};
  // The phase of each spin at k = 0, at the least horizontal k, and at the least vertical one.
  std::vector<std::array<std::complex<double>, 3>> phases(numbers.size());
  for (const auto& [place, number] : numbers) {
    phases[number] = {
        1, std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(place.second) / sides[0]),
        std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(place.first) / sides[1])};
  }
  std::array<double, 3> squares{};
  for (std::uint32_t state = 0; state < (1U << phases.size()); ++state) {
    double energy = 0;
    for (const Bond& bond : bonds) {
      if ((((state >> bond.from) ^ (state >> bond.to)) & 1U) == 0) continue;
      energy += 2 * model.couplings()[bond.kind];
    }
    for (std::size_t k = 0; k < squares.size(); ++k) {
      std::complex<double> sum;
      for (std::size_t i = 0; i < phases.size(); ++i)
        sum += ((state >> i) & 1U) != 0 ? phases[i][k] : -phases[i][k];
      squares[k] += std::exp(-beta * energy) * std::norm(sum);
    }
  }
  const std::array joined{joins_left_and_right(size.boundary), joins_top_and_bottom(size.boundary)};
  std::array<double, 2> lengths{NAN, NAN};
  double product = 1;
  for (std::size_t k = 0; k < 2; ++k) {
    if (!joined[k]) continue;
    if (sides[k] > 1)
      lengths[k] =
          std::sqrt(squares[0] / squares[k + 1] - 1) / (2 * std::sin(std::numbers::pi / sides[k]));
    product *= lengths[k] / sides[k];
  }
  if (!joined[0] && !joined[1]) product = NAN;
  return {lengths[0], lengths[1], joined[0] && joined[1] ? std::sqrt(product) : product};
}

}  // namespace ising_holes::test
