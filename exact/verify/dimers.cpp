#include <Eigen/LU>
#include <complex>

#include "exact/cell.hpp"
#include "exact/correlations.hpp"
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

/// The dimer matrix of p x p-bar cells, with four ports for each spin of a strip. A bond through
/// the bottom edge has its weight multiplied by `down_factor` one way and divided by it the other,
/// and likewise through the right edge. A factor of 0 leaves the edge open.
Matrix dimer_matrix(const DimerPoint& p, Index strips, Index strings, Complex down_factor,
                    Complex right_factor) {
  enum Port { right, left, up, down };
  const Index rows = strips * p.rows, columns = strings * p.columns;
  const auto port = [&](Index row, Index column, Port which) {
    return 4 * (row % rows * columns + column % columns) + which;
  };
  const Eigen::Matrix4cd site{{0, 1, -1, -1}, {-1, 0, 1, -1}, {1, -1, 0, 1}, {1, 1, -1, 0}};
  Matrix u = Matrix::Zero(4 * rows * columns, 4 * rows * columns);
  const auto bond = [&](Index from, Index to, double weight, Complex factor) {
    if (factor == 0.0) return;
    u(from, to) += weight * factor;
    u(to, from) -= weight / factor;
  };
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < columns; ++j) {
      u.block<4, 4>(port(i, j, right), port(i, j, right)) += site;
      bond(port(i, j, right), port(i, j + 1, left), p.z_prime, j + 1 < columns ? 1 : right_factor);
      const double string = (j + 1) % p.columns == 0 ? p.z_hat : 0;
      bond(port(i, j, up), port(i + 1, j, down), (i + 1) % p.rows != 0 ? p.z : string,
           i + 1 < rows ? 1 : down_factor);
    }
  }
  return u;
}

/// det U
Complex dimers(const DimerPoint& p) {
  return dimer_matrix(p, 1, 1, phase(p.theta), phase(p.theta_bar)).determinant();
}

/// f per spin from the Pfaffian of the paper's matrix A, of a lattice with an open edge. A joined
/// edge changes the sign of the bonds through it.
double dense_free_energy(const Model& model, const Size& size, double beta) {
  const Matrix a = dimer_matrix({model, beta, 0, 0}, size.strips, size.strings,
                                joins_top_and_bottom(size.boundary) ? -1 : 0,
                                joins_left_and_right(size.boundary) ? -1 : 0);
  const Counts counts = lattice_counts(model, size);
  const Real log_z =
      Real(counts.horizontal_bonds) * log_cosh(beta * model.j_horizontal) +
      Real(counts.strip_bonds + counts.string_bonds) * log_cosh(beta * model.j_vertical) +
      log(a.determinant().real()) / 2;
  return static_cast<double>(-(ln_two<Real>() + log_z / Real(counts.spins)) / beta);
}

/// The zero of a smooth function that is close to x, by a Newton step. The slope is taken over a
/// millionth of x, which is good to about 1e-9 of the step.
template <class Function>
double zero_near(double x, const Function& function) {
  const double step = 1e-6 * x;
  return x - function(x) * 2 * step / (function(x + step) - function(x - step));
}

Complex closed_form(const DimerPoint& p) {
  const Determinant<double> form = UnitCell<double>(p.model, p.beta).at(p.theta_bar);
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

/// The rows of the matrix U, which has four for each spin of a strip.
double matrix_size(const Model& model) {
  return 4 * static_cast<double>(cell_counts(model).horizontal_bonds);
}

void skip_unless_dense_matrix_serves(const Model& model) {
  skip_above(600, matrix_size(model), "the size of the matrix U");
  skip_above(1e4, static_cast<double>(model.string_length), "n");
  skip_unequal_couplings(100, model);
}

void compare_determinants(const Trial& trial, LargestDifference& largest,
                          Complex (*first)(const DimerPoint&),
                          Complex (*second)(const DimerPoint&)) {
  skip_unless_dense_matrix_serves(trial.second);
  for (const double beta : betas(trial)) {
    for (const auto& [theta, theta_bar] : {std::pair{0.7, 2.3}, std::pair{2.9, 0.4}}) {
      largest.compare(first({trial.first, beta, theta, theta_bar}),
                      second({trial.second, beta, theta, theta_bar}));
    }
  }
}

}  // namespace

void dimers_against_closed_form(const Trial& trial, LargestDifference& largest) {
  compare_determinants(trial, largest, dimers, closed_form);
}

void iteration_against_dimers(const Trial& trial, LargestDifference& largest) {
  compare_determinants(trial, largest, iteration, dimers);
}

void subtraction_against_dimers(const Trial& trial, LargestDifference& largest) {
  compare_determinants(trial, largest, subtraction, dimers);
}

void tau_rho_against_dimers(const Trial& trial, LargestDifference& largest) {
  compare_determinants(trial, largest, tau_and_rho, dimers);
}

void dense_pfaffian_against_open_lattices(const Trial& trial, LargestDifference& largest) {
  skip_unless_dense_matrix_serves(trial.second);
  // The last of these whose matrix has at most 300 rows, or else a single cell.
  Size size;
  for (const Size cells : {Size{1, 1}, Size{2, 1}, Size{2, 2}, Size{3, 4}, Size{5, 6}}) {
    if (matrix_size(trial.second) * static_cast<double>(cells.strips * cells.strings) <= 300)
      size = cells;
  }
  for (const Boundary edge : {Boundary::open_vertical, Boundary::open_horizontal, Boundary::open}) {
    size.boundary = edge;
    for (const double beta : betas(trial)) {
      largest.compare(dense_free_energy(trial.first, size, beta),
                      finite_lattice(trial.second, size, beta).free_energy);
    }
  }
}

void dimer_zeros_against_lengths(const Trial& trial, LargestDifference& largest) {
  skip_unless_dense_matrix_serves(trial.second);
  const Model& model = trial.second;
  for (const double beta : {1 / (0.75 * trial.tc), 1 / (1.3 * trial.tc)}) {
    const OrderAndLengths lengths = order_and_lengths(model, beta);
    const double along = static_cast<double>(model.string_spacing) / lengths.xi_horizontal;
    const double across =
        static_cast<double>(model.strip_width + model.string_length) / lengths.xi_vertical;
    // det U is of order along^2 e^-across near its zeros, and doubles must resolve that.
    skip_above(1e4, exp(across) / along / along, "the condition number of det U");
    const auto determinant = [&](double down, double right) {
      return dimer_matrix({trial.first, beta, 0, 0}, 1, 1, exp(down), exp(right))
          .determinant()
          .real();
    };
    largest.compare(zero_near(along, [&](double x) { return determinant(0, x); }), along);
    largest.compare(zero_near(across, [&](double x) { return determinant(x, 0); }), across);
  }
}

}  // namespace ising_holes::exact::verify
