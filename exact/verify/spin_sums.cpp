#include <bit>
#include <vector>

#include "exact/solution.hpp"
#include "exact/verify/routes.hpp"

namespace ising_holes::exact::verify {
namespace {

/// The sums of w, w E and w E^2 over some states, where w = exp(-beta E) and E is the energy above
/// the ground state.
struct Moments {
  Real zeroth = 0, first = 0, second = 0;

  Moments operator+(const Moments& other) const {
    return {zeroth + other.zeroth, first + other.first, second + other.second};
  }
  /// Of all pairs of a state of one and a state of the other.
  Moments operator*(const Moments& other) const {
    return {zeroth * other.zeroth, first * other.zeroth + zeroth * other.first,
            second * other.zeroth + 2 * first * other.first + zeroth * other.second};
  }
};

Moments one_state(Real energy, Real beta) {
  const Real weight = exp(-beta * energy);
  return {weight, weight * energy, weight * energy * energy};
}

/// Sums over one row's spin in `column`, and puts the next row's in its place. `flipped` is what it
/// costs for the two to differ.
void step_down(std::vector<Moments>& row, unsigned column, const Moments& flipped) {
  const unsigned bit = 1U << column;
  for (unsigned spins = 0; spins < row.size(); ++spins) {
    if ((spins & bit) != 0) continue;
    const Moments down = row[spins], up = row[spins | bit];
    row[spins] = down + up * flipped;
    row[spins | bit] = up + down * flipped;
  }
}

/// Sums over every spin of a torus, one at a time, for each state of its first row.
Moments sum_spins(const Model& model, const Size& size, Real beta) {
  const auto width = static_cast<unsigned>(model.string_spacing * size.strings);
  const unsigned states = 1U << width;
  std::vector<Moments> horizontal;
  for (unsigned spins = 0; spins < states; ++spins) {
    const unsigned shifted = (spins >> 1) | (spins & 1) << (width - 1);
    horizontal.push_back(
        one_state(Real(2) * model.j_horizontal * std::popcount(spins ^ shifted), beta));
  }
  const Moments bond = one_state(Real(2) * model.j_vertical, beta), no_bond{1};
  const std::int64_t period = model.strip_width + model.string_length;

  Moments total;
  for (unsigned top = 0; top < states; ++top) {
    std::vector<Moments> row(states);
    row[top] = {1};
    for (std::int64_t y = 0; y < size.strips * period; ++y) {
      const std::int64_t level = y % period;
      for (unsigned spins = 0; spins < states && level <= model.strip_width; ++spins) {
        row[spins] = row[spins] * horizontal[spins];
      }
      for (unsigned x = 0; x < width; ++x) {
        if (level < model.strip_width || (x + 1) % model.string_spacing == 0) {
          step_down(row, x, bond);
        } else if (level == model.strip_width) {
          step_down(row, x, no_bond);  // Across a hole, straight to the next strip.
        }
      }
    }
    total = total + row[top];
  }
  return total;
}

bool is_affordable(const Model& model, const Size& size) {
  const auto width = static_cast<double>(model.string_spacing * size.strings);
  const auto height = static_cast<double>(size.strips * (model.strip_width + model.string_length));
  return height <= 1000 && std::pow(4, width) * width * height <= 1e7;
}

}  // namespace

double string_against_bond(const Trial& trial) {
  skip_above(1e6, static_cast<double>(trial.second.string_length), "n");
  const auto length = static_cast<Real>(trial.second.string_length);
  LargestDifference largest;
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
  return largest.value;
}

double spins_against_torus(const Trial& trial) {
  if (!is_affordable(trial.first, {1, 1})) throw Skip("one cell has too many spins to sum over");
  skip_unequal_couplings(100, trial.second);
  LargestDifference largest;
  for (const Size size : {Size{1, 1}, Size{2, 1}, Size{1, 2}, Size{3, 2}, Size{2, 3}}) {
    if (!is_affordable(trial.first, size)) continue;
    const Counts counts = lattice_counts(trial.first, size);
    const auto spins = static_cast<Real>(counts.spins);
    const Real ground =
        -static_cast<Real>(counts.horizontal_bonds) * trial.first.j_horizontal -
        static_cast<Real>(counts.strip_bonds + counts.string_bonds) * trial.first.j_vertical;
    for (const double beta : betas(trial)) {
      const Moments sum = sum_spins(trial.first, size, beta);
      const Real mean = sum.first / sum.zeroth, variance = sum.second / sum.zeroth - mean * mean;
      const Thermodynamics solution = torus(trial.second, size, beta);
      largest.compare((ground - log(sum.zeroth) / beta) / spins, solution.free_energy);
      largest.compare((ground + mean) / spins, solution.energy);
      if (variance > 0) largest.compare(variance * beta * beta / spins, solution.specific_heat);
    }
  }
  return largest.value;
}

}  // namespace ising_holes::exact::verify
