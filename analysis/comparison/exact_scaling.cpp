#include "analysis/comparison/exact_scaling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/scaling/scaling.hpp"
#include "analysis/scaling/scaling_table.hpp"
#include "analysis/scaling/windows.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// Whether the largest part of aspect 1 has fewer strips, or fewer strings, than this. Rounding the
/// number of strings must not take it below the limit.
bool is_shorter(const exact::CriticalPoint& critical, const Size& size, double cells) {
  const double strips =
      static_cast<double>(size.strips) * std::min(1.0, 1 / exact::aspect_of(critical, size));
  return strips * std::min(1.0, critical.velocity) < cells - 0.5;
}

/// A crossing is stationary in the aspect only at aspect 1, and only if both directions have the
/// same boundary.
bool have_alike_aspects(const exact::CriticalPoint& critical, const Size& smaller,
                        const Size& larger) {
  const double aspect = exact::aspect_of(critical, larger);
  const bool alike = joins_top_and_bottom(larger.boundary) == joins_left_and_right(larger.boundary);
  const double difference = std::abs(std::log(exact::aspect_of(critical, smaller) / aspect));
  return difference * std::max(alike ? std::abs(std::log(aspect)) : 1, difference) <=
         threshold::most_aspect_difference;
}

/// The rules of thumb for what comes from crossings, which have no exact input.
void judge_crossings(const exact::CriticalPoint& critical, Scaling& scaling) {
  const auto caution = [&](std::string words, auto applies) {
    add_caution(scaling, std::move(words), [&](const Extrapolation& limit) {
      const bool uses_crossings = !limit.estimator || scaling_quantity(limit.quantity).needs_tc;
      return uses_crossings && applies(limit);
    });
  };
  const Size& largest = scaling.sizes.back();
  const double aspect = exact::aspect_of(critical, largest);
  const double elongation = std::abs(std::log(aspect));
  caution(fmt::format("These lattices are too elongated for their curves to cross at Tc: their "
                      "aspect is {:.3g}. Aspect 1 takes {:.3g} strings for each strip.",
                      aspect, critical.velocity),
          [&](const Extrapolation&) { return elongation > std::log(threshold::most_elongation); });
  caution(fmt::format("The velocity needs an aspect within {} of 1, not {:.3g}.",
                      threshold::velocity_aspect, aspect),
          [&](const Extrapolation& limit) {
            return limit.reliable && limit.quantity == "velocity" &&
                   std::abs(aspect - 1) > threshold::velocity_aspect;
          });

  const auto is_large = [&](const Size& size) {
    return !is_shorter(critical, size, threshold::least_larger_side);
  };
  // If a larger size was simulated, another caution has already said why it is missing.
  const bool lost_a_size = std::ranges::any_of(scaling.without_curves, is_large);
  const bool has_large_size = lost_a_size || is_large(largest);
  caution(lost_a_size ? fmt::format("Without {}, the sizes that cross are too small to give Tc.",
                                    to_string(scaling.without_curves.back()))
                      : fmt::format("The sizes that cross are too small to give Tc. That takes one "
                                    "with {} cells or more on each side, and one with {}.",
                                    threshold::least_larger_side, threshold::least_smaller_side),
          [&](const Extrapolation& limit) {
            return (limit.reliable || !has_large_size) &&
                   (!is_large(limit.largest) ||
                    is_shorter(critical, limit.smallest, threshold::least_smaller_side));
          });

  caution("The last two sizes differ in shape by enough to shift their crossing.",
          [&](const Extrapolation& limit) {
            return limit.reliable && !have_alike_aspects(critical, limit.smallest, limit.largest);
          });
}

ThermalInput exact_input(const Scaling& scaling, std::span<const Curve> curves, double tc) {
  ThermalInput input;
  input.tc = tc;
  input.energy = [&](const Size& size, double temperature) {
    return Resampled(exact::Solution(scaling.geometry).at(size, 1 / temperature).energy);
  };
  input.specific_heat = [&](const Size& size, const Resampled& beta) {
    return Resampled(exact::Solution(scaling.geometry).at(size, beta.value()).specific_heat);
  };
  input.peak = [&scaling, curves](const Size& size) {
    const Group group{scaling.geometry, size, scaling.algorithm};
    const ReweightedPeak peak =
        curve_of(curves, group)->specific_heat_peak.value_or(ReweightedPeak{});
    return ReweightedPeak{peak.exact_temperature, peak.exact_height};
  };
  return input;
}

double exact_property(std::string_view property, const exact::CriticalPoint& critical,
                      const Extrapolation& limit) {
  const bool universal = has_universal_values(critical, limit.largest);
  const std::map<std::string_view, double> values{
      {"tc", critical.tc},
      {"amplitude", critical.amplitude},
      {"velocity", critical.velocity},
      {"binder", universal ? universal_binder : undefined},
      {"xi_over_l", universal ? universal_xi2_over_l : undefined},
      {"nu", 1},
      {"gamma_over_nu", 7.0 / 4},
      {"beta_over_nu", 1.0 / 8},
      {"collapse", limit.same_sizes}};
  return values.at(property);
}

}  // namespace

bool has_universal_values(const exact::CriticalPoint& critical, const Size& size) {
  return size.boundary == Boundary::periodic &&
         std::abs(exact::aspect_of(critical, size) - 1) < threshold::universal_aspect;
}

bool are_fit_to_cross(const exact::CriticalPoint& critical, const Size& smaller,
                      const Size& larger) {
  return !is_shorter(critical, smaller, threshold::least_smaller_side) &&
         !is_shorter(critical, larger, threshold::least_larger_side) &&
         have_alike_aspects(critical, smaller, larger);
}

void add_exact_limits(Scaling& scaling, std::span<const Curve> curves) {
  if (scaling.extrapolations.empty()) return;
  exact::CriticalPoint critical;
  try {
    critical = exact::Solution(scaling.geometry).critical().required();
  } catch (const exact::AccuracyError& error) {
    add_caution(scaling, fmt::format("There is no exact value to compare with: {}.", error.what()),
                [](const Extrapolation&) { return true; });
    return;
  }
  if (!scaling.sizes.empty()) judge_crossings(critical, scaling);
  const ThermalInput input = exact_input(scaling, curves, critical.tc);
  const auto if_in_reach = [&](const auto& estimator) -> double {
    try {
      return estimator(input).value();
    } catch (const exact::AccuracyError&) {
      return NAN;  // The points of these sizes already carry the warning.
    }
  };
  for (Window& window : scaling.windows)
    window.exact = if_in_reach([&](const ThermalInput& own) { return heat_of(window, own); });
  for (Extrapolation& limit : scaling.extrapolations) {
    if (limit.estimator) limit.same_sizes = if_in_reach(limit.estimator);
    const ScalingQuantity& quantity = scaling_quantity(limit.quantity);
    limit.exact = exact_property(quantity.property, critical, limit);
    if (!limit.estimator || !limit.reliable ||
        std::abs(limit.same_sizes - limit.exact) <=
            threshold::most_bias * limit.value.estimate().error)
      continue;
    limit.reliable = false;
    scaling.cautions.push_back(
        std::isnan(limit.same_sizes)
            ? fmt::format("The {} cannot be checked against exact values of these sizes.",
                          quantity.label)
            : fmt::format("The {} is biased on these lattices: their exact values give {:.6g}, "
                          "where the infinite lattice has {:.6g}.",
                          quantity.label, limit.same_sizes, limit.exact));
  }
}

}  // namespace ising_holes::analysis
