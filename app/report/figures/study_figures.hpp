#pragma once

#include "app/report/figures/plotted_model.hpp"

/// The figures of a study. One that shows exact curves is given their marks. Where a lattice's
/// curve has none, since it would take too long, the exact values of its points are joined instead.
namespace ising_holes::report {

struct ComparisonCurves {
  exact::Formula formula = exact::Formula::corrected;
  std::vector<Marks> lattices{};  ///< One for each series.
  Marks infinite{};               ///< This and the next are left out if they have no marks.
  Marks decoupled{};              ///< Only the specific heat shows it.
};

/// c and e, and f if any point has it.
std::vector<Ordinate> compared_quantities(const PlottedModel& plotted);
/// The data on the exact curves, over a panel of pulls.
Figure comparison_figure(const PlottedModel& plotted, Ordinate quantity,
                         const ComparisonCurves& exact);

/// A range of T / T_c that holds the points of each model's largest lattice, or of T if a model has
/// no T_c.
Abscissa models_abscissa(const std::vector<PlottedModel>& models);
/// The specific heat of those lattices, each with its exact curve.
Figure models_figure(const std::vector<PlottedModel>& models, const std::vector<Marks>& exact);

/// The largest lattice that has at least half as many converged points as any other, or null.
const PlottedSeries* series_by_kind(const PlottedModel& plotted);
/// Its specific heat by kind of bond.
Figure kinds_figure(const PlottedModel& plotted, const PlottedSeries& series,
                    const std::array<Marks, bond_kinds.size()>& exact);

/// Up to five temperatures of the largest lattice whose correlations stand clear of their noise.
/// Only a torus has exact ones, so tori are preferred.
struct ShownCorrelations {
  const PlottedSeries* series = nullptr;
  std::vector<const analysis::Point*> points{};
};
std::optional<ShownCorrelations> shown_correlations(const PlottedModel& plotted);
/// `exact` has a curve for each point, and `critical` is that of the infinite lattice at T_c.
Figure correlation_figure(const PlottedModel& plotted, const ShownCorrelations& shown,
                          const std::vector<Marks>& exact, const Marks& critical);

/// |m|, the susceptibility, the Binder cumulant and xi2 / L, as far as any point has them.
std::vector<Figure> magnetic_figures(const PlottedModel& plotted);

/// The windows against their width, and the spikes against the size, if the study has them.
std::optional<Figure> spike_figure(const PlottedModel& plotted);
std::optional<Figure> peaks_figure(const PlottedModel& plotted);

/// The answers against the parameter that varies, on the exact curves. There is none unless two
/// models have an answer that depends on the model.
std::optional<Figure> answer_figure(const std::vector<analysis::Answer>& answers);

}  // namespace ising_holes::report
