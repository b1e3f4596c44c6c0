#include "exact/quadrature.hpp"

#include <Eigen/Eigenvalues>

namespace ising_holes::exact {
namespace {

/// Gauss's rule of order n has an error of (e x / 4n)^(2n) on a panel over which a wave turns by
/// 2x. For n = 20 and x = 8 that is 3e-23, which leaves room for the function that multiplies the
/// wave.
long double longest_panel(std::int64_t waves) {
  return 16 / static_cast<long double>(std::max<std::int64_t>(waves, 1));
}

}  // namespace

std::vector<double> gram_zeros(int order, std::int64_t terms) {
  // They are the eigenvalues of the recurrence's tridiagonal matrix (Golub and Welsch).
  Eigen::VectorXd off_diagonal(order - 1);
  for (int k = 1; k < order; ++k) off_diagonal[k - 1] = sqrt(gram_coefficient<double>(k, terms));
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> jacobi;
  jacobi.computeFromTridiagonal(Eigen::VectorXd::Zero(order), off_diagonal, Eigen::EigenvaluesOnly);
  return {jacobi.eigenvalues().begin(), jacobi.eigenvalues().end()};
}

std::vector<AngleNode<long double>> graded_mean_rule(long double gap, std::int64_t waves,
                                                     int order) {
  // A sum of this many terms is an integral to all the digits of a long double.
  constexpr std::int64_t terms = std::int64_t{1} << 50;
  const auto gauss = gauss_sum<long double>(order, terms);
  const long double top = pi<long double>();
  std::vector<AngleNode<long double>> nodes;
  for (long double begin = 0, end = 0; begin < top; begin = end) {
    end = std::min({begin == 0 ? gap : 4 * begin, begin + longest_panel(waves), top});
    const long double step = (end - begin) / terms;
    for (const auto& [position, weight] : gauss) {
      nodes.push_back({begin + step * position, step * weight / top});
    }
  }
  return nodes;
}

std::vector<AngleNode<long double>> graded_sum_rule(std::int64_t strings, int sigma,
                                                    std::int64_t waves) {
  using Extended = long double;
  const Extended share = 2 / Extended(strings), step = pi<Extended>() * share,
                 shift = Extended(sigma) / 2;
  const std::int64_t below_pi = (strings + 1 - sigma) / 2;  // The j from 0 up to this.
  const auto longest = static_cast<std::int64_t>(longest_panel(waves) / step) + 1;
  std::vector<AngleNode<Extended>> nodes;
  for (std::int64_t begin = 1 - sigma, end = 0; begin < below_pi; begin = end) {
    end = std::min({std::max<std::int64_t>(4 * begin, 1), begin + longest, below_pi});
    if (end - begin < 3 * panel_order) {
      for (std::int64_t j = begin; j < end; ++j)
        nodes.push_back({step * (Extended(j) + shift), share});
      continue;
    }
    for (const auto& [position, weight] : gauss_sum<Extended>(panel_order, end - begin)) {
      nodes.push_back(
          {step * (Extended(begin) + position - Extended(0.5) + shift), share * weight});
    }
  }
  if (strings % 2 == sigma) nodes.push_back({pi<Extended>(), share / 2});
  return nodes;
}

}  // namespace ising_holes::exact
