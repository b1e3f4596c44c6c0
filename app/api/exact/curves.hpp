#pragma once

#include "app/report/figures/axes.hpp"
#include "app/report/tables/table.hpp"
#include "exact/lattice_solution.hpp"

/// The exact solution as the data of figures and tables. A value that is out of reach leaves a
/// gap in a curve.
namespace ising_holes::api {

inline constexpr std::size_t most_curves = 24;

/// Throws InputError if one plot would need more than most_curves.
void limit_curves(std::size_t count);

/// Throws a study::KeyError with this key at once if the lattice is out of reach.
void require_within_reach(const std::string& key, const exact::Solution& solution,
                          const std::optional<Size>& size);

/// Which curve of a solution is meant.
struct CurveChoice {
  std::optional<Size> size{};      ///< None for the infinite lattice.
  std::optional<BondKind> kind{};  ///< If set, only this kind's share of e or c.
  bool per_site = false;
  bool is_excess = false;  ///< If so, c is less that of the lattice with its strings cut.
};

/// Where the infinite lattice's c diverges, if it does and if that is within reach.
std::optional<double> spike_on(const report::Abscissa& abscissa, const exact::Solution& solution);

report::Marks exact_marks(const exact::Solution& solution, const CurveChoice& curve,
                          report::Ordinate quantity, const report::Abscissa& abscissa);

/// The correlation at every distance up to `density`, and then in steps of that share of the
/// distance, which look smooth on a logarithmic axis. Throws AccuracyError if it is out of reach.
report::Marks correlation_marks(const exact::Solution& solution, const std::optional<Size>& size,
                                double beta, std::int64_t farthest, std::int64_t density);

/// The number's digits if it has them, or else its double.
report::Cell cell_of(const exact::Number& number);

}  // namespace ising_holes::api
