#include "exact/verify/paper_form.hpp"

namespace ising_holes::exact::verify {
namespace {

/// f per spin, from the mean of ln det U over both angles.
Real double_integral(const ModelNumbers& model, Real beta) {
  skip_above(2000, static_cast<double>(model.string_spacing), "N");
  Real mean = 0;
  for (const PanelNode& along : panels()) {
    const TauRho form = tau_rho(model, beta, along.angle);
    for (const PanelNode& across : panels()) {
      mean += along.weight * across.weight * form.log_determinant(across.angle);
    }
  }
  const Counts cell = cell_counts(model);
  return -(log_weight_of(model, cell, beta) + mean / 2) / (beta * static_cast<Real>(cell.spins));
}

void compare_double_integral(const Trial& trial, LargestDifference& largest,
                             const std::optional<Size>& size) {
  for (const double beta : betas(trial)) {
    const Real integral = double_integral(trial.first.as_strips(), beta);
    largest.compare(integral, Solution(trial.second).at(size, beta).free_energy);
  }
}

}  // namespace

void double_against_single_integral(const Trial& trial, LargestDifference& largest) {
  compare_double_integral(trial, largest, std::nullopt);
}

void double_integral_against_large_torus(const Trial& trial, LargestDifference& largest) {
  // However long the correlations, a torus differs from the limit by ln 2 per row of cells at most.
  compare_double_integral(trial, largest, Size{limits::cells, limits::cells});
}

void far_correlation_against_magnetization(const Trial& trial, LargestDifference& largest) {
  skip_above(2000, static_cast<double>(trial.second.as_strips().string_spacing), "N");
  for (const double fraction : {0.75, 0.9}) {
    // The connected part decays as e^(-2 r N / xi), which is 1e-14 at 16 correlation lengths.
    const double beta = 1 / (fraction * trial.tc);
    const OrderAndLengths order = Solution(trial.second).order_and_lengths(beta, Unit::beta);
    const double strings =
        order.xi_horizontal / static_cast<double>(trial.second.as_strips().string_spacing);
    skip_above(50, strings, "the correlation length in strings");
    const std::array distance{static_cast<std::int64_t>(16 * strings) + 1};
    largest.compare(Solution(trial.first).string_correlations(std::nullopt, beta, distance)[0],
                    order.string_magnetization * order.string_magnetization);
  }
}

}  // namespace ising_holes::exact::verify
