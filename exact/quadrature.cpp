#include "exact/quadrature.hpp"

#include <Eigen/Eigenvalues>

namespace ising_holes::exact {

std::vector<double> gram_zeros(int order, std::int64_t terms) {
  // They are the eigenvalues of the recurrence's tridiagonal matrix (Golub and Welsch).
  Eigen::VectorXd off_diagonal(order - 1);
  for (int k = 1; k < order; ++k) off_diagonal[k - 1] = sqrt(gram_coefficient<double>(k, terms));
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> jacobi;
  jacobi.computeFromTridiagonal(Eigen::VectorXd::Zero(order), off_diagonal, Eigen::EigenvaluesOnly);
  return {jacobi.eigenvalues().begin(), jacobi.eigenvalues().end()};
}

}  // namespace ising_holes::exact
