#include "analysis/comparison/exact_scaling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/scaling.hpp"
#include "analysis/size_pair.hpp"

namespace ising_holes::analysis {
namespace {

/// The shorter sides, in strips, that the largest and the second largest size need. Below them
/// scripts/calibrate finds corrections to scaling beyond those that the errors allow for.
constexpr double least_largest_side = 12;
constexpr double least_second_side = 6;

/// In units of the strips' period, in which the width of a lattice is strings / velocity.
double shorter_side(const exact::CriticalPoint& critical, const Size& size) {
  return static_cast<double>(size.strips) * std::min(1.0, 1 / exact::aspect_of(critical, size));
}

/// Adds the caution if it applies to any extrapolation.
void caution_where(Scaling& scaling, std::string caution,
                   const std::function<bool(const Extrapolation&)>& applies) {
  if (std::ranges::any_of(scaling.extrapolations, applies)) {
    add_caution(scaling, std::move(caution), applies);
  }
}

void add_size_cautions(const exact::CriticalPoint& critical, Scaling& scaling) {
  const auto all = [](const Extrapolation&) { return true; };
  const Size& largest = scaling.sizes.back();
  const double aspect = exact::aspect_of(critical, largest);
  if (aspect > 3 || aspect < 1.0 / 3) {
    add_caution(scaling,
                fmt::format("These lattices are too elongated for two-dimensional scaling: their "
                            "aspect is {:.3g}. Aspect 1 takes {:.3g} strings for each strip.",
                            aspect, critical.velocity),
                all);
  } else if (std::abs(std::log(aspect)) > 0.2) {
    caution_where(scaling,
                  fmt::format("The velocity needs an aspect from 0.8 to 1.2, not {:.3g}.", aspect),
                  [](const Extrapolation& limit) { return limit.quantity == "velocity"; });
  }

  // Rounding the number of strings must not take a side below its limit.
  const auto is_below = [&](const Size& size, double least) {
    return shorter_side(critical, size) < least - 0.5;
  };
  if (is_below(largest, least_largest_side)) {
    add_caution(
        scaling,
        fmt::format("These sizes are too small for scaling to hold well: the shorter side of "
                    "the largest is worth {:.3g} strips, and corrections stay large below {}.",
                    shorter_side(critical, largest), least_largest_side),
        all);
    return;
  }
  caution_where(
      scaling,
      fmt::format("Some results rest on too few large sizes: each needs one with a shorter "
                  "side worth {} strips or more, and a second worth {} or more.",
                  least_largest_side, least_second_side),
      [&](const Extrapolation& limit) {
        return is_below(limit.largest, least_largest_side) ||
               is_below(limit.smallest, least_second_side);
      });
  // A crossing is stationary in the aspect only at aspect 1, and only if both directions have the
  // same boundary. Elsewhere 1% in the aspect moves the cumulant by about 1e-3, a typical error.
  const bool alike =
      joins_top_and_bottom(largest.boundary) == joins_left_and_right(largest.boundary);
  const double sensitivity = alike ? std::abs(std::log(aspect)) : 1;
  caution_where(scaling, "The last two sizes differ in shape by enough to shift the results.",
                [&](const Extrapolation& limit) {
                  const double difference = std::log(exact::aspect_of(critical, limit.smallest) /
                                                     exact::aspect_of(critical, limit.largest));
                  return std::abs(difference) * std::max(sensitivity, std::abs(difference)) > 0.015;
                });
}

double exact_collapse(const Scaling& scaling, const Extrapolation& limit) {
  const auto heat = [&](const Size& size) {
    return
        [&](double beta) { return exact::finite_lattice(scaling.model, size, beta).specific_heat; };
  };
  try {
    return collapse_distance(heat(limit.smallest), heat(limit.largest), scaling.collapse_range);
  } catch (const exact::AccuracyError&) {
    return undefined;  // The points of these sizes already carry the warning.
  }
}

}  // namespace

bool has_universal_values(const exact::CriticalPoint& critical, const Size& size) {
  return size.boundary == Boundary::periodic &&
         std::abs(exact::aspect_of(critical, size) - 1) < 0.05;
}

void add_exact_limits(Scaling& scaling) {
  if (scaling.sizes.size() < 2) return;
  exact::CriticalPoint critical;
  try {
    critical = exact::critical_point(scaling.model);
  } catch (const exact::AccuracyError& error) {
    add_caution(scaling, fmt::format("There is no exact value to compare with: {}.", error.what()),
                [](const Extrapolation&) { return true; });
    return;
  }
  add_size_cautions(critical, scaling);
  for (Extrapolation& limit : scaling.extrapolations) {
    const bool universal = has_universal_values(critical, limit.largest);
    const std::map<std::string_view, double> values{
        {"tc_binder", critical.tc},
        {"tc_peak", critical.tc},
        {"tc_xi", critical.tc},
        {"binder_at_tc", universal ? universal_binder : undefined},
        {"xi_over_l", universal ? universal_xi2_over_l : undefined},
        {"nu", 1},
        {"gamma_over_nu", 7.0 / 4},
        {"beta_over_nu", 1.0 / 8},
        {"velocity", critical.velocity},
        {"amplitude", critical.amplitude},
        {"amplitude_at_tc", critical.amplitude}};
    limit.exact =
        limit.quantity == "collapse" ? exact_collapse(scaling, limit) : values.at(limit.quantity);
  }
}

}  // namespace ising_holes::analysis
