#include <Eigen/LU>
#include <complex>

#include "exact/cell.hpp"
#include "exact/verify/paper_form.hpp"

namespace ising_holes::exact::verify {
namespace {

using Complex = std::complex<double>;
using Matrix = Eigen::MatrixXcd;
using Eigen::Index;

/// A model at one temperature and one pair of wave numbers, in the paper's terms.
struct DimerPoint {
  Model model;
  double beta, theta, theta_bar;
  Index columns = model.string_spacing, rows = model.strip_width + 1;
  double z = std::tanh(beta * model.j_vertical), z_prime = std::tanh(beta * model.j_horizontal);
  double z_hat = std::pow(z, model.string_length);

  [[nodiscard]] double phi(Index k) const { return wave_number(k, theta_bar, columns); }
  [[nodiscard]] double psi(Index j) const { return wave_number(j, theta, rows); }

  static double wave_number(Index k, double angle, Index count) {
    return (2 * pi<double>() * static_cast<double>(k) + angle) / static_cast<double>(count);
  }
};

Complex phase(double angle) { return std::polar(1.0, angle); }

/// Adds a bond from one port to another, keeping the matrix anti-Hermitian.
void link(Matrix& matrix, Index from, Index to, Complex weight) {
  matrix(from, to) += weight;
  matrix(to, from) -= std::conj(weight);
}

/// det U, with four ports for each spin of the strip.
Complex dimers(const DimerPoint& p) {
  enum Port { right, left, up, down };
  const auto port = [&](Index row, Index column, Port which) {
    return 4 * (row % p.rows * p.columns + column % p.columns) + which;
  };
  const Eigen::Matrix4cd site{{0, 1, -1, -1}, {-1, 0, 1, -1}, {1, -1, 0, 1}, {1, 1, -1, 0}};
  Matrix u = Matrix::Zero(4 * p.rows * p.columns, 4 * p.rows * p.columns);
  for (Index i = 0; i < p.rows; ++i) {
    for (Index j = 0; j < p.columns; ++j) {
      u.block<4, 4>(port(i, j, right), port(i, j, right)) += site;
      const bool last = j + 1 == p.columns;
      link(u, port(i, j, right), port(i, j + 1, left), p.z_prime * phase(last ? p.theta_bar : 0));
      if (i + 1 < p.rows) {
        link(u, port(i, j, up), port(i + 1, j, down), p.z);
      } else if (last) {
        link(u, port(i, j, up), port(0, j, down), p.z_hat * phase(p.theta));
      }
    }
  }
  return u.determinant();
}

Complex closed_form(const DimerPoint& p) {
  const Determinant<double> form = Cell<double>(p.model, p.beta).at(p.theta_bar);
  const double a = exp(form.log_a.value), b = form.b.value;
  return exp(form.log_p.value) * (1 - 2 * a * cos(p.theta) + a * a + b * b);
}

/// Section 3: after a Fourier transform along the strips, only the vertical ports are left in V.
Complex iteration(const DimerPoint& p) {
  const auto up = [&](Index row, Index k) { return 2 * (row * p.columns + k); };
  const auto down = [&](Index row, Index k) { return up(row, k) + 1; };
  Matrix v = Matrix::Zero(2 * p.rows * p.columns, 2 * p.rows * p.columns);
  double front = 1;
  for (Index k = 0; k < p.columns; ++k) {
    const double norm = std::norm(1.0 + p.z_prime * phase(p.phi(k)));
    const Complex u_k(0, 2 * p.z_prime * sin(p.phi(k)) / norm);
    for (Index i = 0; i < p.rows; ++i) {
      front *= norm;
      v(up(i, k), up(i, k)) = u_k;
      v(down(i, k), down(i, k)) = -u_k;
      link(v, down(i, k), up(i, k), (1 - p.z_prime * p.z_prime) / norm);
      if (i + 1 < p.rows) link(v, up(i, k), down(i + 1, k), p.z);
    }
    for (Index other = 0; other < p.columns; ++other) {
      link(v, up(p.rows - 1, k), down(0, other),
           p.z_hat / static_cast<double>(p.columns) * phase(p.theta));
    }
  }
  return front * v.determinant();
}

/// Section 4: det U_0 of the lattice without holes, times det(1 + G y) over the bonds that differ.
Complex subtraction(const DimerPoint& p) {
  const double z = p.z, w = p.z_prime, sites = static_cast<double>(p.rows * p.columns);
  const Index n = p.columns;
  double uniform = 1;
  Matrix g = Matrix::Zero(2 * n, 2 * n);  // The D ports of the first row, then the last's U ports.
  for (Index k = 0; k < n; ++k) {
    const double phi = p.phi(k);
    Complex down_down = 0, down_up = 0;
    for (Index j = 0; j < p.rows; ++j) {
      const double psi = p.psi(j);
      const double delta = (1 + z * z) * (1 + w * w) - 2 * w * (1 - z * z) * cos(phi) -
                           2 * z * (1 - w * w) * cos(psi);
      uniform *= delta;
      down_down += Complex(0, 2 * w * sin(phi)) / (delta * sites);
      down_up += phase(psi - p.theta) *
                 (z * phase(-psi) * std::norm(1.0 + w * phase(phi)) - (1 - w * w)) /
                 (delta * sites);
    }
    for (Index l = 0; l < n; ++l) {
      for (Index other = 0; other < n; ++other) {
        const Complex wave = phase(static_cast<double>(l - other) * phi);
        g(l, other) += wave * down_down;
        g(n + l, n + other) -= wave * down_down;
        link(g, l, n + other, wave * down_up);
      }
    }
  }
  // Since y has one entry in each column, G y is G with its columns swapped and scaled.
  Matrix m = Matrix::Identity(2 * n, 2 * n);
  for (Index l = 0; l < n; ++l) {
    const Complex y = (z - (l + 1 == n ? p.z_hat : 0)) * phase(-p.theta);
    m.col(n + l) += g.col(l) * y;
    m.col(l) -= g.col(n + l) * std::conj(y);
  }
  return uniform * m.determinant();
}

Complex tau_and_rho(const DimerPoint& p) {
  return static_cast<double>(exp(tau_rho(p.model, p.beta, p.theta_bar).log_determinant(p.theta)));
}

double compare_determinants(const Trial& trial, Complex (*first)(const DimerPoint&),
                            Complex (*second)(const DimerPoint&)) {
  const auto spins = static_cast<double>(cell_counts(trial.second).horizontal_bonds);
  skip_above(600, 4 * spins, "the size of the matrix U");
  skip_above(1e4, static_cast<double>(trial.second.string_length), "n");
  skip_unequal_couplings(100, trial.second);
  LargestDifference largest;
  for (const double beta : betas(trial)) {
    for (const auto& [theta, theta_bar] : {std::pair{0.7, 2.3}, std::pair{2.9, 0.4}}) {
      largest.compare(first({trial.first, beta, theta, theta_bar}),
                      second({trial.second, beta, theta, theta_bar}));
    }
  }
  return largest.value;
}

}  // namespace

double dimers_against_closed_form(const Trial& trial) {
  return compare_determinants(trial, dimers, closed_form);
}

double iteration_against_dimers(const Trial& trial) {
  return compare_determinants(trial, iteration, dimers);
}

double subtraction_against_dimers(const Trial& trial) {
  return compare_determinants(trial, subtraction, dimers);
}

double tau_rho_against_dimers(const Trial& trial) {
  return compare_determinants(trial, tau_and_rho, dimers);
}

}  // namespace ising_holes::exact::verify
