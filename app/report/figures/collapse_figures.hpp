#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "app/report/figures/chart.hpp"

/// The scaled energy and specific heat of tori against x, on their universal curves.
namespace ising_holes::report {

struct ScaledCurves {
  Marks energy{};
  Marks specific_heat{};
};

struct UniversalCurves {
  double aspect = 1;
  ScaledCurves curves{};
};

/// A range of x that holds the points and T_c, with a margin.
Range scaled_range(std::span<const analysis::ScaledPoint> points);

/// A study's points, which are sorted and of like aspect, and of eight models at most. Colour tells
/// the model, and the symbol the strips.
Figure collapse_figure(std::span<const analysis::ScaledPoint> points,
                       const UniversalCurves& universal);

struct ScaledTorus {
  Geometry geometry{};
  Size size{};
  ScaledCurves curves{};
};

/// The exact curves of some tori, and a universal curve for each of their aspects.
Figure exact_collapse_figure(const std::vector<ScaledTorus>& tori,
                             const std::vector<UniversalCurves>& universal);

}  // namespace ising_holes::report
