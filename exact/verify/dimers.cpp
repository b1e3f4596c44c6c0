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
  ModelNumbers model;
  double beta, theta, theta_bar;
  Index columns = model.string_spacing, rows = model.strip_width + 1;
  double z = std::tanh(beta * model.j_vertical), z_prime = std::tanh(beta * model.j_horizontal);
  double z_hat = std::pow(std::tanh(beta * model.j_string), model.string_length);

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

/// The rows of a cell's matrix U. It has four for each site of a drawn cell, and for each spin of a
/// strip, since a string counts as one bond.
Index matrix_size(const Geometry& geometry) {
  const Index rows =
      geometry.pattern() ? geometry.cell_rows() : geometry.as_strips().strip_width + 1;
  return 4 * rows * geometry.cell_columns();
}

/// The dimer matrix of p x p-bar cells. A bond through the bottom edge has its weight multiplied by
/// `down_factor` one way and divided by it the other, and likewise through the right edge. A factor
/// of 0 leaves the edge open.
Matrix dimer_matrix(const Geometry& geometry, double beta, const Size& size, Complex down_factor,
                    Complex right_factor) {
  enum Port { right, left, up, down };
  const Index cell_rows = matrix_size(geometry) / 4 / geometry.cell_columns();
  const Index rows = size.strips * cell_rows, columns = size.strings * geometry.cell_columns();
  const auto tanh_of = [&](std::optional<BondKind> kind) {
    const Index length =
        kind == BondKind::string && !geometry.pattern() ? geometry.as_strips().string_length : 1;
    return kind ? std::pow(std::tanh(beta * geometry.coupling(*kind)), length) : 0;
  };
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
      bond(port(i, j, right), port(i, j + 1, left),
           tanh_of(geometry.bond_to_right(i % cell_rows, j)), j + 1 < columns ? 1 : right_factor);
      bond(port(i, j, up), port(i + 1, j, down), tanh_of(geometry.bond_below(i % cell_rows, j)),
           i + 1 < rows ? 1 : down_factor);
    }
  }
  return u;
}

/// det U
Complex dimers(const DimerPoint& p) {
  return dimer_matrix(p.model, p.beta, {}, phase(p.theta), phase(p.theta_bar)).determinant();
}

/// f per spin, from the logarithm of the Pfaffian of a lattice with these counts.
Real free_energy_of(const Geometry& geometry, const Counts& counts, double beta,
                    Real log_pfaffian) {
  return -(log_weight_of(geometry, counts, beta) + log_pfaffian) / (beta * Real(counts.spins));
}

/// The Pfaffian of a real antisymmetric matrix, by elimination with partial pivoting.
double dense_pfaffian(const Matrix& matrix) {
  Eigen::MatrixXd a = matrix.real();
  double product = 1;
  for (Index k = 0; k < a.rows() && product != 0; k += 2) {
    const Index rest = a.rows() - k - 2;
    Index pivot = 0;
    a.row(k).tail(rest + 1).cwiseAbs().maxCoeff(&pivot);
    a.row(k + 1).swap(a.row(k + 1 + pivot));
    a.col(k + 1).swap(a.col(k + 1 + pivot));
    product *= pivot == 0 ? a(k, k + 1) : -a(k, k + 1);
    const Eigen::MatrixXd change =
        a.row(k + 1).tail(rest).transpose() * a.row(k).tail(rest) / a(k, k + 1);
    a.bottomRightCorner(rest, rest) += change - change.transpose();
  }
  return product;
}

/// The Pfaffian of the paper's matrix A, with these signs on the bonds through the joined edges. It
/// is 1 at infinite temperature.
double signed_pfaffian(const Geometry& geometry, const Size& size, double beta, double down,
                       double right) {
  const Matrix a =
      dimer_matrix(geometry, beta, size, joins_top_and_bottom(size.boundary) ? down : 0,
                   joins_left_and_right(size.boundary) ? right : 0);
  return a.rows() / 4 % 2 == 0 ? dense_pfaffian(a) : -dense_pfaffian(a);
}

/// f per spin. A torus has four Pfaffians, and a lattice with an open edge only the first.
Real dense_free_energy(const Geometry& geometry, const Size& size, double beta) {
  const auto term = [&](double down, double right) {
    return signed_pfaffian(geometry, size, beta, down, right);
  };
  double sum = term(-1, -1);
  if (size.boundary == Boundary::periodic) sum = (sum + term(-1, 1) + term(1, -1) - term(1, 1)) / 2;
  return free_energy_of(geometry, geometry.counts(size), beta, log(sum));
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

void skip_unless_dense_matrix_serves(const Geometry& geometry, double most_size = 600) {
  skip_above(most_size, static_cast<double>(matrix_size(geometry)), "the size of the matrix U");
  skip_above(1e4, static_cast<double>(geometry.as_strips().string_length), "n");
  skip_unequal_couplings(100, geometry);
}

void compare_free_energies(const Trial& trial, LargestDifference& largest,
                           std::initializer_list<Boundary> edges) {
  skip_unless_dense_matrix_serves(trial.second, trial.second.pattern() ? 1100 : 600);
  // The last of these whose matrix has at most 300 rows, or else a single cell.
  Size size;
  for (const Size cells : {Size{1, 1}, Size{2, 1}, Size{2, 2}, Size{3, 4}, Size{5, 6}}) {
    if (matrix_size(trial.second) * cells.strips * cells.strings <= 300) size = cells;
  }
  for (const Boundary edge : edges) {
    size.boundary = edge;
    for (const double beta : betas(trial))
      largest.compare(dense_free_energy(trial.first, size, beta),
                      Solution(trial.second).at(size, beta).free_energy);
  }
}

void compare_determinants(const Trial& trial, LargestDifference& largest,
                          Complex (*first)(const DimerPoint&),
                          Complex (*second)(const DimerPoint&)) {
  skip_unless_dense_matrix_serves(trial.second);
  for (const double beta : betas(trial)) {
    for (const auto& [theta, theta_bar] : {std::pair{0.7, 2.3}, std::pair{2.9, 0.4}}) {
      largest.compare(first({trial.first.as_strips(), beta, theta, theta_bar}),
                      second({trial.second.as_strips(), beta, theta, theta_bar}));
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
  compare_free_energies(trial, largest,
                        {Boundary::open_vertical, Boundary::open_horizontal, Boundary::open});
}

void dense_pfaffians_against_torus(const Trial& trial, LargestDifference& largest) {
  compare_free_energies(trial, largest, {Boundary::periodic});
}

void dense_integral_against_cells(const Trial& trial, LargestDifference& largest) {
  skip_unless_dense_matrix_serves(trial.second, 128);
  // The midpoint rule converges geometrically. Far above T_c and the couplings, few nodes will do.
  const double beta = 1 / (3 * std::max(trial.tc, trial.second.coupling_range().second));
  constexpr int nodes = 12;
  const auto wave = [](int j) { return phase(pi<double>() * (2 * j + 1) / (2 * nodes)); };
  Real sum = 0;
  for (int j = 0; j < nodes; ++j) {
    for (int k = 0; k < 2 * nodes; ++k)
      sum += log(dimer_matrix(trial.first, beta, {}, wave(j), wave(k)).determinant().real());
  }
  largest.compare(
      free_energy_of(trial.first, trial.first.cell_counts(), beta, sum / (4 * nodes * nodes)),
      Solution(trial.second).at(std::nullopt, beta).free_energy);
}

void dense_zero_against_tc(const Trial& trial, LargestDifference& largest) {
  if (!trial.second.has_transition()) throw Skip("the cell has no transition");
  skip_unless_dense_matrix_serves(trial.second, 1100);
  const double beta = 1 / trial.tc;
  largest.compare(
      zero_near(beta, [&](double x) { return signed_pfaffian(trial.first, {}, x, 1, 1); }), beta);
}

void dimer_zeros_against_lengths(const Trial& trial, LargestDifference& largest) {
  skip_unless_dense_matrix_serves(trial.second);
  const ModelNumbers& model = trial.second.as_strips();
  for (const double beta : {1 / (0.75 * trial.tc), 1 / (1.3 * trial.tc)}) {
    const OrderAndLengths lengths = Solution(model).order_and_lengths(beta, Unit::beta);
    const double along = static_cast<double>(model.string_spacing) / lengths.xi_horizontal;
    const double across =
        static_cast<double>(model.strip_width + model.string_length) / lengths.xi_vertical;
    // det U is of order along^2 e^-across near its zeros, and doubles must resolve that.
    skip_above(1e4, exp(across) / along / along, "the condition number of det U");
    const auto determinant = [&](double down, double right) {
      return dimer_matrix(trial.first, beta, {}, exp(down), exp(right)).determinant().real();
    };
    largest.compare(zero_near(along, [&](double x) { return determinant(0, x); }), along);
    largest.compare(zero_near(across, [&](double x) { return determinant(x, 0); }), across);
  }
}

}  // namespace ising_holes::exact::verify
