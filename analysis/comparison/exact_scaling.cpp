#include "analysis/comparison/exact_scaling.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/comparison/exact_budget.hpp"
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

/// If the caution applies to any limit, adds it, and those limits are no longer reliable.
template <class Applies>
void add_caution(Scaling& scaling, Caution caution, Applies applies) {
  if (std::ranges::none_of(scaling.extrapolations, applies)) return;
  for (Extrapolation& limit : scaling.extrapolations) {
    if (!applies(limit)) continue;
    if (scaling_quantity(limit.quantity).property == "tc") caution.withholds_tc = true;
    if (limit.is_reliable()) limit.reason = caution.reason;
  }
  scaling.cautions.push_back(std::move(caution));
}

/// The rules of thumb for what comes from crossings, which have no exact input.
void judge_crossings(const exact::CriticalPoint& critical, Scaling& scaling) {
  const auto caution = [&](const Caution& own, auto applies) {
    add_caution(scaling, own, [&](const Extrapolation& limit) {
      const bool uses_crossings = !limit.estimator || scaling_quantity(limit.quantity).needs_tc;
      return uses_crossings && applies(limit);
    });
  };
  caution({Reason::exponents_need_tori}, [&](const Extrapolation& limit) {
    return scaling.boundary != Boundary::periodic && scaling_quantity(limit.quantity).is_exponent();
  });
  caution({Reason::too_sheared, {}, {}, {critical.skew}},
          [&](const Extrapolation&) { return is_too_sheared(critical); });
  const Size& largest = scaling.sizes.back();
  const double aspect = exact::aspect_of(critical, largest);
  caution({Reason::elongated, {}, {}, {aspect, critical.velocity}},
          [&](const Extrapolation&) { return is_elongated(critical, largest); });
  caution({Reason::aspect_for_velocity, {}, {}, {aspect}}, [&](const Extrapolation& limit) {
    return limit.is_reliable() && limit.quantity == "velocity" &&
           std::abs(aspect - 1) > threshold::velocity_aspect;
  });

  const auto is_large = [&](const Size& size) {
    return !is_shorter(critical, size, threshold::least_larger_side);
  };
  // If a larger size was simulated, another caution has already said why it is missing.
  const bool lost_a_size = std::ranges::any_of(scaling.without_curves, is_large);
  const bool has_large_size = lost_a_size || is_large(largest);
  Caution too_small{Reason::small_sizes};
  if (lost_a_size) too_small = {Reason::large_size_lost, {}, {scaling.without_curves.back()}};
  caution(too_small, [&](const Extrapolation& limit) {
    return (limit.is_reliable() || !has_large_size) &&
           (!is_large(limit.largest) ||
            is_shorter(critical, limit.smallest, threshold::least_smaller_side));
  });

  caution({Reason::unlike_aspects}, [&](const Extrapolation& limit) {
    return limit.is_reliable() && !(have_alike_aspects(critical, limit.earliest, limit.smallest) &&
                                    have_alike_aspects(critical, limit.smallest, limit.largest));
  });
  caution({Reason::small_open_sizes}, [&](const Extrapolation& limit) {
    return limit.is_reliable() && scaling.boundary != Boundary::periodic &&
           is_shorter(critical, limit.earliest, threshold::least_smaller_side);
  });
}

/// These two estimators take the lengths of a torus to be those of a rectangular one.
void drop_universal_limits(double skew, Scaling& scaling) {
  const auto is_universal = [](const Extrapolation& limit) {
    return limit.quantity == "tc_fixed_xi" || limit.quantity == "velocity";
  };
  if (std::erase_if(scaling.extrapolations, is_universal) > 0)
    scaling.cautions.push_back({Reason::sheared, {}, {}, {skew}});
}

ThermalInput exact_input(const exact::Solution& solution, const Scaling& scaling,
                         std::span<const Curve> curves, double tc) {
  ThermalInput input;
  input.tc = tc;
  input.energy = [&](const Size& size, double temperature) {
    return Resampled(solution.at(size, 1 / temperature).energy);
  };
  input.specific_heat = [&](const Size& size, const Resampled& beta) {
    return Resampled(solution.at(size, beta.value()).specific_heat);
  };
  input.peak = [&scaling, curves](const Size& size) {
    const Group group{scaling.geometry, size, scaling.algorithm};
    const ReweightedPeak peak =
        curve_of(curves, group)->specific_heat_peak().value_or(ReweightedPeak{});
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
  return size.boundary == Boundary::periodic && critical.skew == 0 &&
         std::abs(exact::aspect_of(critical, size) - 1) < threshold::universal_aspect;
}

bool is_elongated(const exact::CriticalPoint& critical, const Size& size) {
  return std::abs(std::log(exact::aspect_of(critical, size))) >
         std::log(threshold::most_elongation);
}

bool is_too_sheared(const exact::CriticalPoint& critical) {
  return std::abs(critical.skew) > threshold::most_skew;
}

bool are_fit_to_cross(const exact::CriticalPoint& critical, const Size& first, const Size& smaller,
                      const Size& larger) {
  return have_alike_aspects(critical, first, smaller) &&
         !is_shorter(critical, smaller, threshold::least_smaller_side) &&
         !is_shorter(critical, larger, threshold::least_larger_side) &&
         have_alike_aspects(critical, smaller, larger);
}

Reason judge_bias(const Estimate& estimate, double same_sizes, double infinite) {
  if (std::abs(same_sizes - infinite) <= threshold::most_bias * estimate.error) return Reason::none;
  return std::isnan(same_sizes - infinite) ? Reason::unchecked : Reason::biased;
}

void add_exact_limits(Scaling& scaling, const Results& results) {
  if (scaling.extrapolations.empty()) return;
  const exact::Attempt<exact::CriticalPoint> critical = critical_for(results, scaling.geometry);
  if (!critical) {
    return add_caution(scaling, {Reason::no_critical_point, critical.why_not},
                       [](const Extrapolation&) { return true; });
  }
  if (critical->skew != 0) drop_universal_limits(critical->skew, scaling);
  if (!scaling.sizes.empty()) judge_crossings(*critical, scaling);
  constexpr double values_per_scaling = 60;
  const exact::Solution solution = solution_for(results, scaling.geometry, values_per_scaling);
  const ThermalInput input = exact_input(solution, scaling, results.curves, critical->tc);
  const auto if_in_reach = [&](const auto& estimator) {
    return exact::attempt([&] { return estimator(input).value(); }).value_or(undefined);
  };
  for (Window& window : scaling.windows)
    window.exact = if_in_reach([&](const ThermalInput& own) { return heat_of(window, own); });
  for (Extrapolation& limit : scaling.extrapolations) {
    if (limit.estimator) limit.same_sizes = if_in_reach(limit.estimator);
    limit.exact = exact_property(scaling_quantity(limit.quantity).property, *critical, limit);
    if (!limit.estimator || !limit.is_reliable()) continue;
    limit.reason = judge_bias(limit.value.estimate(), limit.same_sizes, limit.exact);
    if (!limit.is_reliable())
      scaling.cautions.push_back(
          {limit.reason, limit.quantity, {}, {limit.same_sizes, limit.exact}});
  }
}

}  // namespace ising_holes::analysis
