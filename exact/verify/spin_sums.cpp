#include <bit>
#include <initializer_list>
#include <vector>

#include "exact/correlations.hpp"
#include "exact/solution.hpp"
#include "exact/verify/routes.hpp"

namespace ising_holes::exact::verify {
namespace {

/// The sums of w, w E, w A and w A E over some states, where w = exp(-beta E), E is the energy
/// above the ground state, and A is the part of E that the chosen kinds of bond hold.
struct WeightedSums {
  Real weight = 0, energy = 0, part = 0, product = 0;

  WeightedSums operator+(const WeightedSums& other) const {
    return {weight + other.weight, energy + other.energy, part + other.part,
            product + other.product};
  }
  /// Of all pairs of a state of one and a state of the other.
  WeightedSums operator*(const WeightedSums& other) const {
    return {weight * other.weight, energy * other.weight + weight * other.energy,
            part * other.weight + weight * other.part,
            product * other.weight + energy * other.part + part * other.energy +
                weight * other.product};
  }
};

struct ChosenKinds {
  bool horizontal = true, strip = true, string = true;
};

struct Spin {
  std::int64_t row;
  unsigned column;
};

WeightedSums one_state(Real energy, Real beta, bool chosen) {
  const Real weight = exp(-beta * energy), part = chosen ? energy : 0;
  return {weight, weight * energy, weight * part, weight * part * energy};
}

/// Sums over one row's spin in `column`, and puts the next row's in its place. `flipped` is what it
/// costs for the two to differ.
void step_down(std::vector<WeightedSums>& row, unsigned column, const WeightedSums& flipped) {
  const unsigned bit = 1U << column;
  for (unsigned spins = 0; spins < row.size(); ++spins) {
    if ((spins & bit) != 0) continue;
    const WeightedSums down = row[spins], up = row[spins | bit];
    row[spins] = down + up * flipped;
    row[spins | bit] = up + down * flipped;
  }
}

/// The horizontal bonds of a row, for each state of its spins.
std::vector<WeightedSums> row_weights(const Model& model, const Size& size, Real beta,
                                      bool chosen) {
  const auto width = static_cast<unsigned>(model.string_spacing * size.strings);
  const unsigned bonds = (1U << (joins_left_and_right(size.boundary) ? width : width - 1)) - 1;
  std::vector<WeightedSums> weights;
  for (unsigned spins = 0; spins < 1U << width; ++spins) {
    const unsigned shifted = (spins >> 1) | (spins & 1) << (width - 1);
    const int broken = std::popcount((spins ^ shifted) & bonds);
    weights.push_back(one_state(Real(2) * model.j_horizontal * broken, beta, chosen));
  }
  return weights;
}

/// Sums over every spin of a lattice, one at a time, with each state multiplied by the spins in
/// `factors`. If top and bottom are joined, that is done for each state of the first row's spins
/// that the last strings end on.
WeightedSums sum_spins(const Model& model, const Size& size, Real beta,
                       const ChosenKinds& chosen = {}, std::initializer_list<Spin> factors = {}) {
  const auto width = static_cast<unsigned>(model.string_spacing * size.strings);
  const std::vector<WeightedSums> horizontal = row_weights(model, size, beta, chosen.horizontal);
  const WeightedSums strip = one_state(Real(2) * model.j_vertical, beta, chosen.strip);
  const WeightedSums string = one_state(Real(2) * model.j_vertical, beta, chosen.string),
                     no_bond{1};
  const bool joined = joins_top_and_bottom(size.boundary);
  const std::int64_t period = model.strip_width + model.string_length;
  const std::int64_t height = size.strips * period - (joined ? 0 : model.string_length - 1);
  const auto has_string = [&](unsigned x) { return (x + 1) % model.string_spacing == 0; };
  unsigned held = 0;
  for (unsigned x = 0; joined && x < width; ++x) held |= has_string(x) ? 1U << x : 0;

  WeightedSums total;
  for (unsigned top = 0; top < horizontal.size(); ++top) {
    if ((top & ~held) != 0) continue;
    std::vector<WeightedSums> row(horizontal.size());
    for (unsigned spins = 0; spins < row.size(); ++spins) row[spins].weight = (spins & held) == top;
    for (std::int64_t y = 0; y < height; ++y) {
      const std::int64_t level = y % period;
      for (unsigned spins = 0; spins < row.size(); ++spins) {
        if (level <= model.strip_width) row[spins] = row[spins] * horizontal[spins];
        for (const Spin& factor : factors) {
          const bool down = factor.row % height == y && (spins >> factor.column & 1) != 0;
          if (down) row[spins] = row[spins] * WeightedSums{-1};
        }
      }
      for (unsigned x = 0; x < width; ++x) {
        if (level < model.strip_width) {
          step_down(row, x, strip);
        } else if (has_string(x) && (joined || y + 1 < height)) {
          step_down(row, x, string);
        } else if (level == model.strip_width) {
          step_down(row, x, no_bond);  // Across a hole, straight to the next strip.
        }
      }
    }
    total = total + row[top];
  }
  return total;
}

/// Those of `sizes` that have at most `most` steps, each of some 20 ns, in a sum over their spins.
/// Throws Skip if there are none.
std::vector<Size> affordable(const Trial& trial, std::initializer_list<Size> sizes, double most) {
  skip_unequal_couplings(100, trial.second);
  const Model& model = trial.first;
  std::vector<Size> kept;
  for (const Size& size : sizes) {
    const auto width = static_cast<double>(model.string_spacing * size.strings);
    const auto height =
        static_cast<double>(size.strips * (model.strip_width + model.string_length));
    const double steps = std::exp2(width + static_cast<double>(size.strings)) * width * height;
    if (height <= 1000 && steps <= most) kept.push_back(size);
  }
  if (kept.empty()) throw Skip("the cell has too many spins to sum over");
  return kept;
}

/// Per spin, of the chosen kinds of bond. The free energy is that of the whole lattice if all are.
Thermodynamics summed(const Model& model, const Size& size, Real beta, const ChosenKinds& chosen) {
  const Counts counts = lattice_counts(model, size);
  const auto spins = static_cast<Real>(counts.spins);
  const Real ground =
      -Real(chosen.horizontal * counts.horizontal_bonds) * model.j_horizontal -
      Real(chosen.strip * counts.strip_bonds + chosen.string * counts.string_bonds) *
          model.j_vertical;
  const WeightedSums sum = sum_spins(model, size, beta, chosen);
  const Real part = sum.part / sum.weight;
  const Real covariance = (sum.product - part * sum.energy) / sum.weight;
  return {.free_energy = static_cast<double>((ground - log(sum.weight) / beta) / spins),
          .energy = static_cast<double>((ground + part) / spins),
          .specific_heat = static_cast<double>(covariance * beta * beta / spins)};
}

void compare_thermodynamics(const Trial& trial, LargestDifference& largest,
                            std::initializer_list<Boundary> edges) {
  for (Size size : affordable(trial, {{1, 1}, {2, 1}, {1, 2}, {3, 2}, {2, 3}}, 5e5)) {
    for (const Boundary boundary : edges) {
      size.boundary = boundary;
      for (const double beta : betas(trial)) {
        const Thermodynamics sum = summed(trial.first, size, beta, {});
        const Thermodynamics solution = finite_lattice(trial.second, size, beta);
        largest.compare(sum.free_energy, solution.free_energy);
        largest.compare(sum.energy, solution.energy);
        largest.compare(sum.specific_heat, solution.specific_heat);
      }
    }
  }
}

}  // namespace

void string_against_bond(const Trial& trial, LargestDifference& largest) {
  skip_above(1e6, static_cast<double>(trial.second.string_length), "n");
  const auto length = static_cast<Real>(trial.second.string_length);
  for (const double beta : betas(trial)) {
    // The sums for equal and for opposite ends, each bond divided by 2 cosh K to keep them in
    // range.
    const Real k = Real(beta) * trial.first.j_vertical;
    const Real same = exp(k) / (2 * std::cosh(k)), different = exp(-k) / (2 * std::cosh(k));
    std::array<Real, 2> ends{1, 0};
    for (std::int64_t bond = 0; bond < trial.first.string_length; ++bond) {
      ends = {ends[0] * same + ends[1] * different, ends[0] * different + ends[1] * same};
    }
    const Real log_z_hat = length * log_tanh(Real(beta) * trial.second.j_vertical);
    const Real k_hat = -log_tanh(-log_z_hat / 2) / 2;
    const Real weight = 1 / (2 * std::cosh(k_hat));  // The paper's I, divided likewise.
    largest.compare(ends[0], weight * exp(k_hat));
    largest.compare(ends[1], weight * exp(-k_hat));
  }
}

void spins_against_torus(const Trial& trial, LargestDifference& largest) {
  compare_thermodynamics(trial, largest, {Boundary::periodic});
}

void spins_against_open_lattices(const Trial& trial, LargestDifference& largest) {
  compare_thermodynamics(trial, largest,
                         {Boundary::open_vertical, Boundary::open_horizontal, Boundary::open});
}

void spins_against_kinds(const Trial& trial, LargestDifference& largest) {
  for (Size size : affordable(trial, {{1, 1}, {2, 1}, {3, 2}}, 1e5)) {
    for (const Boundary boundary : boundaries) {
      size.boundary = boundary;
      for (const double beta : betas(trial)) {
        const auto compare = [&](const ChosenKinds& chosen, const KindShare& share) {
          const Thermodynamics sum = summed(trial.first, size, beta, chosen);
          largest.compare(sum.energy, share.energy);
          largest.compare(sum.specific_heat, share.specific_heat);
        };
        const SharesByKind shares = shares_by_kind(trial.second, size, beta);
        compare({true, false, false}, shares.horizontal);
        compare({false, true, false}, shares.strip);
        compare({false, false, true}, shares.string);
      }
    }
  }
}

void spins_against_correlation(const Trial& trial, LargestDifference& largest) {
  const Model& model = trial.first;
  const std::int64_t upper = model.strip_width, lower = upper + model.string_length;
  const auto column = [&](std::int64_t string) {
    return static_cast<unsigned>((string + 1) * model.string_spacing - 1);
  };
  for (const Size& size : affordable(trial, {{1, 2}, {2, 3}, {1, 4}, {3, 6}}, 2e6)) {
    const std::array distance{size.strings / 2};
    const unsigned here = column(0), there = column(distance[0]);
    for (const double beta : betas(trial)) {
      // The lattice's mirror symmetries make the four products of end spins equal in pairs.
      const WeightedSums sum = sum_spins(model, size, beta, {}, {{upper, here}, {upper, there}}) +
                               sum_spins(model, size, beta, {}, {{upper, here}, {lower, there}});
      const Real mean = sum.weight / (2 * sum_spins(model, size, beta).weight);
      // The correlation is promised to an absolute 1e-12, so a small one is compared with 0.01
      // added.
      largest.compare(mean + 0.01,
                      string_correlations(trial.second, size, beta, distance)[0] + 0.01);
    }
  }
}

}  // namespace ising_holes::exact::verify
