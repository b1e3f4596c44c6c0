#pragma once

#include <span>
#include <vector>

#include "app/report/exact_traces.hpp"
#include "exact/crossover.hpp"

/// Figures of the exact solution alone. Each throws InputError if it would need more than
/// most_curves curves.
namespace ising_holes::report {

inline constexpr std::size_t most_curves = 24;
void limit_curves(std::size_t count);

/// What a set of models has in common, and what sets each apart: "N = 3" and "m = 4, n = 4".
struct ModelLabels {
  std::string shared;
  std::vector<std::string> own;
};
ModelLabels label_models(std::span<const Model> models);

/// "N = 3, 4×24 open" from "N = 3" and a size. Either part may be missing.
std::string label_with_size(const std::string& first, const std::optional<Size>& size);

/// One curve for each model and size, or for each infinite lattice if there are no sizes.
struct CurveRequest {
  std::vector<Model> models{};
  std::vector<Size> sizes{};
  exact::Options options{};
  bool per_site = false;
  Ordinate quantity = Ordinate::specific_heat;
  Abscissa abscissa{};
  bool kinds = false;  ///< Also a curve for each kind of bond. The quantity must be e or c.
};
Figure exact_figure(const CurveRequest& request);

/// The infinite lattice's rounded peak. Both numbers are NaN if it has none, or if it is out of
/// reach.
exact::Peak rounded_peak_of(const Model& model);

/// The parameter that takes the most values among some models, as the axis of a figure.
struct ParameterAxis {
  explicit ParameterAxis(std::span<const Model> models);

  Axis axis;
  std::vector<double> x;  ///< Of each model.
  ModelLabels labels;     ///< Of the other parameters. Models with one label are on one curve.
};

/// T_c, the rounded peak and the amplitude against that parameter.
Figure critical_figure(std::span<const Model> models);

/// c(T) of each model's lattices, their spikes and c(T_c) against the number of strips, and the
/// spike alone, as c less that of decoupled strips against ln|1 - T / T_c|. A model may stand more
/// than once, with a different boundary each time.
Figure crossover_figure(std::span<const Model> models,
                        std::span<const std::vector<exact::Crossover>> tori);

/// Each model and size, or each infinite lattice if there are no sizes, at each temperature.
struct CorrelationCurves {
  std::vector<Model> models{};
  std::vector<std::optional<Size>> sizes{};
  std::vector<std::int64_t> farthest{};  ///< For each size, the greatest distance to draw.
  std::vector<double> temperatures{};    ///< In the unit of the abscissa.
  Abscissa::Kind unit = Abscissa::temperature;
};

/// The correlation against distance, at up to six of the temperatures. If those span a range, also
/// the infinite lattice's magnetization and correlation lengths over all of it.
Figure exact_correlation_figure(const CorrelationCurves& request);

/// The line of slope `amplitude` against ln x that ends at `last`, back to x = `first`.
Trace slope_trace(double amplitude, double first, const Mark& last);

}  // namespace ising_holes::report
