#pragma once

#include "app/report/figures/axes.hpp"
#include "exact/crossover.hpp"

/// Figures of the exact solution alone, and the data that they show.
namespace ising_holes::report {

/// One lattice's curve against temperature.
struct ExactCurve {
  Geometry geometry{};
  std::optional<Size> size{};      ///< None for the infinite lattice.
  std::optional<BondKind> kind{};  ///< If set, the curve is of this kind's share of e or c.
  Marks marks{};
  std::optional<double> spike{};  ///< The x at which it diverges, if it does.
};

struct ExactCurves {
  Ordinate quantity = Ordinate::specific_heat;
  Abscissa abscissa{};
  exact::Options options{};
  bool per_site = false;
  std::vector<ExactCurve> curves{};
  bool is_excess = false;  ///< The curves are c less that with the strings cut.
};

Figure exact_figure(const ExactCurves& data);

struct CriticalValues {
  Geometry geometry{};
  double tc = 0;
  double amplitude = 0;
  exact::Peak rounded{};  ///< Both numbers are NaN if there is none, or if it is out of reach.
};

/// T_c, the rounded peak and the amplitude against the parameter that varies.
Figure critical_figure(const std::vector<CriticalValues>& models);

/// One model's lattices with one boundary, by rising size.
struct CrossoverCurves {
  Geometry geometry{};
  exact::CriticalPoint critical{};
  std::vector<exact::Crossover> lattices{};
  std::vector<exact::NamedPeaks> named{};  ///< One for each lattice.

  std::vector<Marks> heats{};  ///< c of each lattice against T / T_c.
  Marks infinite_heat{};
  /// c less that of decoupled strips against |1 - T / T_c|, first below T_c and then above it. That
  /// of the infinite lattice tends to a line of slope -A, which that of the largest one leaves.
  std::array<Marks, 2> infinite_excess{};
  std::array<Marks, 2> largest_excess{};
  bool is_excess = true;  ///< False if the cut lattice has a spike too; those are then c itself.
};

/// A range of T / T_c that holds every maximum, and the spike of the smallest lattice.
Abscissa crossover_abscissa(const std::vector<CrossoverCurves>& models);

/// Those curves, and the spikes and c(T_c) against the number of strips. A model may stand more
/// than once, with a different boundary each time.
Figure crossover_figure(const std::vector<CrossoverCurves>& models);

/// The correlation against the distance, at one temperature.
struct CorrelationCurve {
  Geometry geometry{};
  std::optional<Size> size{};
  double temperature = 0;  ///< In the unit of the abscissa.
  bool is_critical = false;
  Marks marks{};
};

/// The infinite lattice's magnetization and correlation lengths, against the abscissa.
struct OrderCurves {
  Geometry geometry{};
  double critical_x = 0;
  Marks magnetization{};
  Marks xi_horizontal{};
  Marks xi_vertical{};
};

/// A panel of the correlations and, unless `orders` is empty, two of those.
Figure exact_correlation_figure(const std::vector<CorrelationCurve>& correlations,
                                const std::vector<OrderCurves>& orders, const Abscissa& abscissa);

}  // namespace ising_holes::report
