#include <bit>
#include <initializer_list>
#include <vector>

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

using ChosenKinds = std::array<bool, bond_kinds.size()>;
constexpr ChosenKinds all_kinds{true, true, true};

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

/// The bonds along one row, for each state of its sites. A hole counts as a spin that is always up.
std::vector<WeightedSums> row_weights(const Geometry& geometry, const Size& size, std::int64_t y,
                                      const std::array<WeightedSums, 3>& broken) {
  const auto width = static_cast<unsigned>(geometry.columns(size));
  std::vector weights(std::size_t{1} << width, WeightedSums{1});
  for (unsigned x = 0; x < width; ++x) {
    const bool is_hole = !geometry.has_spin(y, x);
    const bool has_next = x + 1 < width || joins_left_and_right(size.boundary);
    const std::optional<BondKind> kind = has_next ? geometry.bond_to_right(y, x) : std::nullopt;
    for (unsigned spins = 0; spins < weights.size(); ++spins) {
      if (is_hole && (spins >> x & 1) != 0) weights[spins] = {};
      if (kind && ((spins >> x ^ spins >> (x + 1) % width) & 1) != 0)
        weights[spins] = weights[spins] * broken[static_cast<std::size_t>(*kind)];
    }
  }
  return weights;
}

/// The columns in which a bond leads from the last row to the first, as bits.
std::uint64_t held_columns(const Geometry& geometry, const Size& size) {
  std::uint64_t held = 0;
  for (std::int64_t x = 0; joins_top_and_bottom(size.boundary) && x < geometry.columns(size); ++x)
    held |= geometry.bond_below(geometry.cell_rows() - 1, x) ? std::uint64_t{1} << x : 0;
  return held;
}

/// Sums over every spin of a lattice, one at a time, with each state multiplied by the spins in
/// `factors`. That is done for each state of the first row's spins that the last row's bonds end
/// on.
WeightedSums sum_spins(const Geometry& geometry, const Size& size, Real beta,
                       const ChosenKinds& chosen = all_kinds,
                       std::initializer_list<Spin> factors = {}) {
  std::array<WeightedSums, 3> broken;
  for (std::size_t k = 0; k < broken.size(); ++k)
    broken[k] = one_state(Real(2) * geometry.couplings()[k], beta, chosen[k]);
  std::vector<std::vector<WeightedSums>> along;
  for (std::int64_t y = 0; y < geometry.cell_rows(); ++y)
    along.push_back(row_weights(geometry, size, y, broken));
  const std::int64_t height = geometry.rows(size);
  const std::uint64_t held = held_columns(geometry, size);

  WeightedSums total;
  std::vector<WeightedSums> row(along[0].size());
  for (unsigned top = 0; top < row.size(); ++top) {
    if ((top & ~held) != 0) continue;
    for (unsigned spins = 0; spins < row.size(); ++spins)
      row[spins] = {Real((spins & held) == top)};
    for (std::int64_t y = 0; y < height; ++y) {
      for (unsigned spins = 0; spins < row.size(); ++spins) {
        row[spins] = row[spins] * along[y % geometry.cell_rows()][spins];
        for (const Spin& factor : factors) {
          const bool down = factor.row % height == y && (spins >> factor.column & 1) != 0;
          if (down) row[spins] = row[spins] * WeightedSums{-1};
        }
      }
      const bool has_next = y + 1 < height || joins_top_and_bottom(size.boundary);
      for (unsigned x = 0; x < geometry.columns(size); ++x) {
        const std::optional<BondKind> kind = has_next ? geometry.bond_below(y, x) : std::nullopt;
        step_down(row, x, kind ? broken[static_cast<std::size_t>(*kind)] : WeightedSums{1});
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
  std::vector<Size> kept;
  for (const Size& size : sizes) {
    const auto width = static_cast<double>(trial.first.columns(size));
    const auto height = static_cast<double>(trial.first.rows(size));
    if (width > 32 || height > 1000) continue;
    const double steps =
        std::exp2(width + std::popcount(held_columns(trial.first, size))) * width * height;
    if (steps <= most) kept.push_back(size);
  }
  if (kept.empty()) throw Skip("the cell has too many spins to sum over");
  return kept;
}

/// Per spin, of the chosen kinds of bond. The free energy is that of the whole lattice if all are.
Thermodynamics summed(const Geometry& geometry, const Size& size, Real beta,
                      const ChosenKinds& chosen) {
  const Counts counts = geometry.counts(size);
  const auto spins = static_cast<Real>(counts.spins);
  const std::array bonds{counts.horizontal_bonds, counts.strip_bonds, counts.string_bonds};
  Real ground = 0;
  for (std::size_t k = 0; k < bonds.size(); ++k)
    ground -= chosen[k] ? Real(bonds[k]) * geometry.couplings()[k] : 0;
  const WeightedSums sum = sum_spins(geometry, size, beta, chosen);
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
        const Thermodynamics sum = summed(trial.first, size, beta, all_kinds);
        const Thermodynamics solution = Solution(trial.second).at(size, beta);
        largest.compare(sum.free_energy, solution.free_energy);
        largest.compare(sum.energy, solution.energy);
        largest.compare(sum.specific_heat, solution.specific_heat);
      }
    }
  }
}

}  // namespace

void string_against_bond(const Trial& trial, LargestDifference& largest) {
  skip_above(1e6, static_cast<double>(trial.second.as_strips().string_length), "n");
  const auto length = static_cast<Real>(trial.second.as_strips().string_length);
  for (const double beta : betas(trial)) {
    // The sums for equal and for opposite ends, each bond divided by 2 cosh K to keep them in
    // range.
    const Real k = Real(beta) * trial.first.as_strips().j_string;
    const Real same = exp(k) / (2 * std::cosh(k)), different = exp(-k) / (2 * std::cosh(k));
    std::array<Real, 2> ends{1, 0};
    for (std::int64_t bond = 0; bond < trial.first.as_strips().string_length; ++bond) {
      ends = {ends[0] * same + ends[1] * different, ends[0] * different + ends[1] * same};
    }
    const Real log_z_hat = length * log_tanh(Real(beta) * trial.second.as_strips().j_string);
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
        const KindNumbers shares = Solution(trial.second).solve_kinds({size, beta, Unit::beta});
        for (std::size_t k = 0; k < bond_kinds.size(); ++k) {
          const Thermodynamics sum = summed(trial.first, size, beta, {k == 0, k == 1, k == 2});
          largest.compare(sum.energy, shares[2 * k].value);
          largest.compare(sum.specific_heat, shares[2 * k + 1].value);
        }
      }
    }
  }
}

void spins_against_correlation(const Trial& trial, LargestDifference& largest) {
  const ModelNumbers& model = trial.first.as_strips();
  const std::int64_t upper = model.strip_width, lower = upper + model.string_length;
  const auto column = [&](std::int64_t string) {
    return static_cast<unsigned>((string + 1) * model.string_spacing - 1);
  };
  for (const Size& size : affordable(trial, {{1, 2}, {2, 3}, {1, 4}, {3, 6}}, 2e6)) {
    const std::array distance{size.strings / 2};
    const unsigned here = column(0), there = column(distance[0]);
    for (const double beta : betas(trial)) {
      // The lattice's mirror symmetries make the four products of end spins equal in pairs.
      const WeightedSums sum =
          sum_spins(model, size, beta, all_kinds, {{upper, here}, {upper, there}}) +
          sum_spins(model, size, beta, all_kinds, {{upper, here}, {lower, there}});
      const Real mean = sum.weight / (2 * sum_spins(model, size, beta).weight);
      // The correlation is promised to an absolute 1e-12, so a small one is compared with 0.01
      // added.
      largest.compare(mean + 0.01,
                      Solution(trial.second).string_correlations(size, beta, distance)[0] + 0.01);
    }
  }
}

}  // namespace ising_holes::exact::verify
