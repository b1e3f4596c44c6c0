#include "analysis/scaling/extrapolation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/scaling/crossings.hpp"
#include "analysis/scaling/fits.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The root mean square difference of two curves c(T) - c(T_c) against L (T / T_c - 1), divided by
/// the larger lattice's range of values. It tends to zero for large sizes if nu = 1.
std::function<Resampled(const ThermalInput&)> collapse_of(const SizePair& pair) {
  const double beta_c = pair.beta.value();
  const double ratio = pair.ratio();
  const auto t_at = [&](double beta) { return beta_c / beta - 1; };
  const std::vector<double>& small = pair.smaller_curve->grid();
  const std::vector<double>& large = pair.larger_curve->grid();
  constexpr double widest = threshold::collapse_range;
  const double least = std::max({t_at(small.back()), ratio * t_at(large.back()), -widest});
  const double most = std::min({t_at(small.front()), ratio * t_at(large.front()), widest});
  return [=, smaller = pair.smaller, larger = pair.larger](const ThermalInput& input) {
    constexpr int points = 21;
    const Resampled offset =
        input.specific_heat(smaller, beta_c) - input.specific_heat(larger, beta_c);
    Resampled squares = 0;
    std::vector<Resampled> heights;
    for (int i = 0; i < points; ++i) {
      const double t = std::lerp(least, most, i / (points - 1.0));
      heights.push_back(input.specific_heat(larger, beta_c / (1 + t / ratio)));
      const Resampled miss =
          input.specific_heat(smaller, beta_c / (1 + t)) - heights.back() - offset;
      squares = squares + miss * miss;
    }
    const auto [low, high] = std::ranges::minmax_element(heights, {}, &Resampled::value);
    return sqrt(squares / points) / (*high - *low);
  };
}

/// The terms of T(L) = T_c + a / L + b / L^2.
std::vector<double> drift_terms(double length, Boundary /*boundary*/) {
  return {1, 1 / length, 1 / (length * length)};
}

/// The terms of c(L) = A ln L + a + b / L, to which open edges add d (ln L) / L.
std::vector<double> growth_terms(double length, Boundary boundary) {
  if (boundary == Boundary::periodic) return {std::log(length), 1, 1 / length};
  return {std::log(length), 1, 1 / length, std::log(length) / length};
}

/// The crossings of one quantity's curves, for each pair of neighbouring sizes that has one.
struct Crossings {
  OfMeans of;
  std::vector<SizePair> pairs{};
  std::string caution{};  ///< Why their limits are not reliable, if they are not.
};

class Extrapolator {
 public:
  Extrapolator(Groups groups, Scaling& scaling) : groups_(std::move(groups)), scaling_(scaling) {
    input_.peak = [this](const Size& size) {
      return group_of(size).curve.specific_heat_peak.value_or(ReweightedPeak{});
    };
    input_.specific_heat = [this](const Size& size, const Resampled& beta) {
      // The ends of a range may be a rounding error outside it.
      const auto distance = [&](const Density& density) {
        return std::max(density.grid().front() - beta.value(),
                        beta.value() - density.grid().back());
      };
      return std::ranges::min_element(group_of(size).densities, {}, distance)
          ->value(quantity("specific_heat").of, beta);
    };
  }

  void run() {
    const Crossings binder = cross("binder", "Binder cumulants", &Crossing::binder);
    const auto temperature = [](const SizePair& pair) { return 1 / pair.beta; };
    const auto value = [](OfMeans f) {
      return [f = std::move(f)](const SizePair& pair) { return pair.value(f); };
    };
    input_.tc = add_limit("tc_binder", binder, Drift::temperature, temperature);
    add_limit("binder_at_tc", binder, Drift::value, value(binder.of));
    add_limit(
        "nu", binder, Drift::exponent,
        [&](const SizePair& pair) { return 1 / pair.slope_exponent(binder.of); },
        threshold::nu_systematic);
    if (!binder.pairs.empty()) {
      const SizePair& last = binder.pairs.back();
      const auto collapse = collapse_of(last);
      // The crossing only chooses where to compare, so it passes on its reason but not its error.
      add({"collapse", collapse(input_) + 0 * last.beta, binder.caution.empty(), last.smaller,
           last.larger, collapse});
    }
    add_spike_fits();

    Crossings length{};
    const auto has_length = [](const CurvePoint& point) {
      return std::isfinite(point.quantities["xi2_over_l"].value);
    };
    if (std::ranges::any_of(groups_.back()->curve.segments.back(), has_length)) {
      length = cross("xi2_over_l", "curves of xi2/L", &Crossing::xi2_over_l);
    }
    const Resampled tc_xi = add_limit("tc_xi", length, Drift::temperature, temperature);
    add_limit("xi_over_l", length, Drift::value, value(length.of));
    if (scaling_.boundary == Boundary::periodic) {
      add_limit("velocity", length, Drift::value, value([](const Means& m) {
                  return measured_aspect(m) * static_cast<double>(m.size.strings) /
                         static_cast<double>(m.size.strips);
                }));
      add_tc_fixed_xi();
    }

    // The lengths cross more sharply than the cumulants, so they are preferred where they serve.
    const bool by_length =
        !length.pairs.empty() && (length.caution.empty() || !binder.caution.empty());
    const Crossings& best = by_length ? length : binder;
    if (by_length) input_.tc = tc_xi;
    add_limit(
        "gamma_over_nu", best, Drift::exponent,
        [](const SizePair& pair) {
          return 2 + pair.exponent(quantity("magnetization_squared").of);
        },
        threshold::gamma_systematic);
    add_limit(
        "beta_over_nu", best, Drift::exponent,
        [](const SizePair& pair) { return 0 - pair.exponent(quantity("abs_magnetization").of); },
        threshold::gamma_systematic / 2);
    if (best.pairs.empty()) return;
    add_fit(
        "amplitude_at_tc", "c(Tc)", growth_terms, best.caution.empty(),
        [&](const ReweightedGroup& group) { return group.density_at(1 / input_.tc.value()); },
        [](const ThermalInput& input, const Size& size) {
          return input.specific_heat(size, 1 / input.tc);
        });
  }

 private:
  [[nodiscard]] const ReweightedGroup& group_of(const Size& size) const {
    return **std::ranges::find(groups_, size, &ReweightedGroup::size);
  }

  void add(Extrapolation limit) {
    if (std::isnan(limit.value.estimate().error)) limit.reliable = false;
    scaling_.extrapolations.push_back(std::move(limit));
  }

  Crossings cross(std::string_view name, std::string_view words, Intersection Crossing::*member) {
    Crossings found{quantity(name).of};
    std::vector<Crossing>& listed = scaling_.crossings;
    std::string obstacle;
    for (std::size_t i = 1; i < groups_.size(); ++i) {
      const auto outcome = find_crossing(*groups_[i - 1], *groups_[i], quantity(name));
      const auto* pair = std::get_if<SizePair>(&outcome);
      if (pair == nullptr) {
        obstacle = fmt::format("The {} of {} and {} give no crossing, since {}.", words,
                               to_string(groups_[i - 1]->size()), to_string(groups_[i]->size()),
                               std::get<std::string>(outcome));
        continue;
      }
      found.pairs.push_back(*pair);
      auto own = std::ranges::lower_bound(listed, pair->larger, {}, &Crossing::larger);
      if (own == listed.end() || own->larger != pair->larger) {
        own = listed.insert(own, {pair->smaller, pair->larger, {}, {}});
      }
      (*own).*member = {(1 / pair->beta).estimate(), pair->value(found.of).estimate()};
    }
    const std::size_t count = found.pairs.size();
    if (count < 2 || found.pairs.back().larger != groups_.back()->size()) {
      found.caution = !obstacle.empty() ? obstacle
                                        : fmt::format(
                                              "The {} cross only once, so the errors leave "
                                              "out the drift with size.",
                                              words);
    } else if (const Reason reason =
                   (found.pairs[count - 1].beta - found.pairs[count - 2].beta).reason();
               reason != Reason::none) {
      found.caution =
          fmt::format("What comes from the {} has no error, since {}.", words, explain(reason));
    }
    if (!found.caution.empty()) scaling_.cautions.push_back(found.caution);
    if (scaling_.obstacle_to_tc.empty()) scaling_.obstacle_to_tc = found.caution;
    return found;
  }

  Resampled add_limit(const char* name, const Crossings& crossings, Drift drift,
                      const std::function<Resampled(const SizePair&)>& result,
                      double systematic = 0) {
    if (crossings.pairs.empty()) return {};
    const SizePair& last = crossings.pairs.back();
    Resampled limit = limit_of(crossings.pairs, drift, result) +
                      Resampled::with_error(0, systematic * relative_corrections(last.larger));
    add({name, limit, crossings.caution.empty(), last.smaller, last.larger});
    return limit;
  }

  /// Fits value_of(input, size) over the sizes that have one. The fit is reliable if they are
  /// enough to show the drift with size.
  template <class Has, class ValueOf>
  void add_fit(const char* name, std::string_view words, decltype(drift_terms) terms, bool reliable,
               Has has, ValueOf value_of) {
    std::vector<Size> sizes;
    for (const ReweightedGroup* group : groups_) {
      if (has(*group)) sizes.push_back(group->size());
    }
    if (sizes.size() < 2) return;
    std::vector<FitPoint> points;
    ThermalInput independent = input_;
    independent.tc = input_.tc.value();
    // Relative to the largest length, the terms are of one size and the equations well posed.
    for (const Size& size : sizes) {
      points.push_back({terms(length_of(size) / length_of(sizes.back()), size.boundary), {}});
      points.back().value = value_of(independent, size);
    }
    const Fit fit = fit_sizes(points);
    const auto estimator = [=, weights = fit.weights](const ThermalInput& input) {
      return weighted_sum(weights, [&](std::size_t i) { return value_of(input, sizes[i]); });
    };
    const bool enough = sizes.size() >= points[0].terms.size();
    add({name, estimator(input_) + fit.systematic, reliable && enough, sizes.end()[-2],
         sizes.back(), estimator});
    const std::string caution =
        fmt::format("With {} at only {} sizes, a fit leaves out part of the drift with size.",
                    words, sizes.size());
    if (reliable && !enough && std::ranges::count(scaling_.cautions, caution) == 0) {
      scaling_.cautions.push_back(caution);
    }
  }

  /// A study of T_c need not reach the spikes, so it is no fault if they are missing.
  void add_spike_fits() {
    const auto has_spike = [](const ReweightedGroup& group) {
      const auto& peak = group.curve.specific_heat_peak;
      return peak && peak->kind == PeakKind::spike;
    };
    add_fit(
        "tc_peak", "spikes", drift_terms, true, has_spike,
        [](const ThermalInput& input, const Size& size) { return input.peak(size).temperature; });
    add_fit("amplitude", "spikes", growth_terms, true, has_spike,
            [](const ThermalInput& input, const Size& size) { return input.peak(size).height; });
  }

  /// A correction L^-w to xi2 / L, whose slope grows as L, shifts that temperature by L^-(w + 1).
  void add_tc_fixed_xi() {
    std::vector<std::pair<Size, Resampled>> found;
    for (auto group = groups_.rbegin(); group != groups_.rend() && found.size() < 2; ++group) {
      Resampled temperature = temperature_at_fixed_xi(**group);
      if (!std::isnan(temperature.value()))
        found.emplace_back((*group)->size(), std::move(temperature));
    }
    if (found.size() < 2) return;
    const auto& [larger, last] = found[0];
    const auto& [smaller, earlier] = found[1];
    const double power = 1 + correction_exponent(scaling_.boundary);
    const Resampled correction =
        (last - earlier) / (std::pow(length_of(larger) / length_of(smaller), power) - 1);
    add({"tc_fixed_xi",
         last + correction + systematic_error(correction, threshold::crossing_systematic), true,
         smaller, larger});
  }

  Groups groups_;
  Scaling& scaling_;
  ThermalInput input_;
};

}  // namespace

void add_extrapolations(const Groups& groups, Scaling& scaling) {
  Extrapolator(groups, scaling).run();
}

}  // namespace ising_holes::analysis
