#pragma once

#include <span>
#include <vector>

#include "exact/crossover.hpp"
#include "report/exact_traces.hpp"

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

/// One curve for each model and size, or for each infinite lattice if there are no sizes.
struct CurveRequest {
  std::vector<Model> models{};
  std::vector<Size> sizes{};
  exact::Options options{};
  bool per_site = false;
  Quantity quantity = Quantity::specific_heat;
  Abscissa abscissa{};
};
Figure exact_figure(const CurveRequest& request);

/// T_c and the amplitude against the parameter that takes the most values.
Figure critical_figure(std::span<const Model> models);

/// c(T) of each model's tori, over their peaks and c(T_c) against the number of strips.
Figure crossover_figure(std::span<const Model> models,
                        std::span<const std::vector<exact::Crossover>> tori);

/// The line of slope `amplitude` against ln x that ends at `last`, back to x = `first`.
Trace slope_trace(double amplitude, double first, const Mark& last);

}  // namespace ising_holes::report
