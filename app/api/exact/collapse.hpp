#pragma once

#include <optional>
#include <span>
#include <vector>

#include "app/report/figures/axes.hpp"
#include "app/report/figures/collapse_figures.hpp"
#include "exact/collapse.hpp"

/// The figures of the collapse, with the exact curves that they need.
namespace ising_holes::api {

/// The figure of those of a study's points that have the commonest aspect, if they are two or more.
std::optional<report::Figure> collapse_with_exact(std::span<const analysis::ScaledPoint> points);

/// The figure of `exact --collapse`, over the whole range of the temperatures.
report::Figure exact_collapse(const std::vector<exact::Solution>& solutions,
                              const std::vector<Size>& sizes, const report::Abscissa& abscissa);

}  // namespace ising_holes::api
