#pragma once

#include <vector>

#include "report/exact_traces.hpp"
#include "report/lattice_figures.hpp"
#include "report/summary.hpp"

namespace ising_holes::report {

/// So that a large study's report stays readable and quick.
inline constexpr std::size_t most_models_drawn = 8;
inline constexpr std::size_t most_groups_drawn = 12;

/// The groups of one model as its figures show them.
struct Cast {
  struct Member {
    Points points;
    const analysis::Curve* curve;  ///< May be null.
    std::string label;
    int colour;
    Style style;
  };

  Model model;
  exact::CriticalPoint critical;
  Abscissa abscissa;
  std::vector<Member> members{};  ///< The last most_groups_drawn of them.
};

/// `points` are those of one model. The axis is beta if asked for, and T otherwise.
Cast cast_of(const analysis::Results& results, Points points, bool against_beta);

/// c, e and, where it was measured, f: the data on the exact curves, over a panel of pulls.
std::vector<Figure> comparison_figures(const Cast& cast, exact::Formula formula);

/// The Binder cumulants, the peaks against the size, and the collapse, as far as there are data.
std::vector<Figure> scaling_figures(const Cast& cast);

/// The specific heat of each model's largest torus, against T / T_c.
Figure models_figure(const std::vector<Cast>& casts, exact::Formula formula);

}  // namespace ising_holes::report
