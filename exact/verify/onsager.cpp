#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>

#include "exact/verify/paper_form.hpp"

namespace ising_holes::exact::verify {
namespace {

/// With N = n = 1 and one vertical coupling the lattice is the square one, whatever m.
Model without_holes(const Geometry& geometry) {
  Model model = geometry.as_strips();
  model.string_spacing = model.string_length = 1;
  return model;
}

/// On both sides of T_c, where c is finite.
std::array<double, 4> betas_around(const Model& model) {
  const double tc = Solution(model).critical().required().tc;
  return {1 / (0.75 * tc), 1 / (0.99 * tc), 1 / (1.01 * tc), 1 / (1.3 * tc)};
}

/// ln Z per spin is the mean over omega of ln[2 (A + sqrt(A^2 - B^2))] / 2, with A = cosh 2K
/// cosh 2K' - sinh 2K' cos omega and B = sinh 2K. Each dot is beta d / d beta, taken by hand.
std::array<Real, 3> log_partition_and_derivatives(const Model& model, Real beta) {
  const Real x = 2 * beta * model.j_vertical, y = 2 * beta * model.j_horizontal;
  const Real cx = std::cosh(x), cy = std::cosh(y), sx = sinh(x), sy = sinh(y);
  const Real b = sx, b_dot = x * cx, b_dot_dot = x * x * sx;
  std::array<Real, 3> mean{};
  for (const auto& [omega, weight] : panels()) {
    const Real a = cx * cy - sy * cos(omega);
    const Real a_dot = x * sx * cy + y * (cx * sy - cy * cos(omega));
    const Real a_dot_dot = x * x * cx * cy + 2 * x * y * sx * sy + y * y * a;
    const Real r = sqrt((a - b) * (a + b)), r_dot = (a * a_dot - b * b_dot) / r;
    const Real r_dot_dot =
        (a_dot * a_dot + a * a_dot_dot - b_dot * b_dot - b * b_dot_dot - r_dot * r_dot) / r;
    const Real slope = (a_dot + r_dot) / (a + r);
    mean[0] += weight * log(2 * (a + r)) / 2;
    mean[1] += weight * slope / 2;
    mean[2] += weight * ((a_dot_dot + r_dot_dot) / (a + r) - slope * slope) / 2;
  }
  return mean;
}

}  // namespace

void onsager_against_critical_point(const Trial& trial, LargestDifference& largest) {
  const CriticalPoint point = Solution(without_holes(trial.second)).critical().required();
  const Real j = trial.first.as_strips().j_vertical, j_prime = trial.first.as_strips().j_horizontal;
  const Real beta =
      root_near(1 / point.tc, [&](Real b) { return sinh(2 * b * j) * sinh(2 * b * j_prime) - 1; });
  const Real k = beta * j, k_prime = beta * j_prime;
  const Real terms = k * k * sinh(2 * k_prime) + 2 * k * k_prime + k_prime * k_prime * sinh(2 * k);
  largest.compare(1 / beta, point.tc);
  largest.compare(2 * terms / pi<Real>(), point.amplitude);
}

void onsager_integral_against_solution(const Trial& trial, LargestDifference& largest) {
  skip_unequal_couplings(100, trial.second);
  const Model square = without_holes(trial.second);
  for (const double beta : betas_around(square)) {
    const auto [log_z, first, second] =
        log_partition_and_derivatives(trial.first.as_strips(), beta);
    const Thermodynamics solution = Solution(square).at(std::nullopt, beta);
    largest.compare(-log_z / beta, solution.free_energy);
    largest.compare(-first / beta, solution.energy);
    largest.compare(second, solution.specific_heat);
  }
}

void onsager_elliptic_against_solution(const Trial& trial, LargestDifference& largest) {
  Model square = without_holes(trial.second);
  square.j_horizontal = square.j_vertical;
  for (const double beta : betas_around(square)) {
    const Real k = Real(beta) * trial.first.as_strips().j_vertical, tanh = std::tanh(2 * k);
    const Real modulus = 2 * tanh / std::cosh(2 * k), complement = 2 * tanh * tanh - 1;
    const Real first = boost::math::ellint_1(modulus), second = boost::math::ellint_2(modulus);
    const Real bracket = pi<Real>() / 2 + complement * first;
    const Real front = 2 / pi<Real>() * k / tanh;
    const Thermodynamics solution = Solution(square).at(std::nullopt, beta);
    largest.compare(-front * bracket / beta, solution.energy);
    largest.compare(front * k / tanh * (2 * first - 2 * second - (1 - complement) * bracket),
                    solution.specific_heat);
  }
}

void yang_against_magnetization(const Trial& trial, LargestDifference& largest) {
  const Model square = without_holes(trial.second);
  for (const double beta : betas_around(square)) {
    const Real modulus = 1 / (sinh(2 * Real(beta) * trial.first.as_strips().j_vertical) *
                              sinh(2 * Real(beta) * trial.first.as_strips().j_horizontal));
    largest.compare(modulus < 1 ? std::pow(1 - modulus * modulus, Real(1) / 8) : 0,
                    Solution(square).order_and_lengths(beta, Unit::beta).string_magnetization);
  }
}

void onsager_against_lengths(const Trial& trial, LargestDifference& largest) {
  const Model square = without_holes(trial.second);
  for (const double beta : betas_around(square)) {
    const Real k = Real(beta) * trial.first.as_strips().j_vertical,
               k_prime = Real(beta) * trial.first.as_strips().j_horizontal;
    const OrderAndLengths solution = Solution(square).order_and_lengths(beta, Unit::beta);
    largest.compare(1 / abs(2 * k + log_tanh(k_prime)), solution.xi_horizontal);
    largest.compare(1 / abs(2 * k_prime + log_tanh(k)), solution.xi_vertical);
  }
}

}  // namespace ising_holes::exact::verify
