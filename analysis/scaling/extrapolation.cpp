#include "analysis/scaling/extrapolation.hpp"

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
  std::vector<SizePair> pairs{};
  Caution caution{};  ///< Why their limits are not reliable, if they are not.

  /// The smallest size that their limits rest on.
  [[nodiscard]] Size earliest() const {
    return pairs[pairs.size() - std::min<std::size_t>(2, pairs.size())].smaller;
  }
};

Crossings crossings_of(const Groups& groups, const std::string& name) {
  std::vector<SizePair> pairs;
  Caution obstacle{Reason::one_crossing, name};
  for (std::size_t i = 1; i < groups.size(); ++i) {
    const auto outcome = find_crossing(*groups[i - 1], *groups[i], quantity(name));
    if (const auto* pair = std::get_if<SizePair>(&outcome)) pairs.push_back(*pair);
    if (const auto* caution = std::get_if<Caution>(&outcome)) obstacle = *caution;
  }
  if (pairs.size() >= 2 && pairs.back().larger == groups.back()->size()) {
    const Reason cause = (pairs.back().beta - pairs.end()[-2].beta).reason();
    if (cause == Reason::none) return {pairs};
    obstacle = {.reason = Reason::crossings_without_errors, .subject = name, .cause = cause};
  }
  obstacle.withholds_tc = true;
  return {pairs, obstacle};
}

Resampled temperature_of(const SizePair& pair) { return 1 / pair.beta; }

/// The curves and spikes of the groups, which must outlive it.
ThermalInput simulated_input(const Groups& groups, const Resampled& tc) {
  const auto group_of = [&groups](const Size& size) {
    return *std::ranges::find(groups, size, &ReweightedGroup::size);
  };
  ThermalInput input;
  input.tc = tc;
  input.peak = [group_of](const Size& size) {
    return group_of(size)->curve.specific_heat_peak().value_or(ReweightedPeak{});
  };
  input.specific_heat = [group_of](const Size& size, const Resampled& beta) {
    // The ends of a range may be a rounding error outside it.
    const auto distance = [&](const Density& density) {
      return std::max(density.grid().front() - beta.value(), beta.value() - density.grid().back());
    };
    return std::ranges::min_element(group_of(size)->densities, {}, distance)
        ->value(quantity("specific_heat").of, beta);
  };
  return input;
}

/// Adds results to a Scaling. None depends on an earlier one, so the order of the calls is only
/// that in which they are listed.
class Extrapolator {
 public:
  Extrapolator(const Groups& groups, const Resampled& tc, Scaling& scaling)
      : groups_(groups), input_(simulated_input(groups, tc)), scaling_(scaling) {}

  void add_crossings(const Crossings& crossings, const OfMeans& f, Intersection Crossing::*member) {
    std::vector<Crossing>& listed = scaling_.crossings;
    for (const SizePair& pair : crossings.pairs) {
      auto own = std::ranges::lower_bound(listed, pair.larger, {}, &Crossing::larger);
      if (own == listed.end() || own->larger != pair.larger)
        own = listed.insert(own, {pair.smaller, pair.larger, {}, {}});
      (*own).*member = {temperature_of(pair).estimate(), pair.value(f).estimate()};
    }
    if (crossings.caution.reason != Reason::none) scaling_.cautions.push_back(crossings.caution);
  }

  void add_limit(const char* name, const Crossings& crossings, Drift drift,
                 const std::function<Resampled(const SizePair&)>& result, double systematic = 0) {
    if (crossings.pairs.empty()) return;
    const SizePair& last = crossings.pairs.back();
    const Resampled limit =
        limit_of(crossings.pairs, drift, result) +
        Resampled::with_error(0, systematic * relative_corrections(last.larger));
    add({name,
         limit,
         crossings.caution.reason,
         last.smaller,
         last.larger,
         {},
         crossings.earliest()});
  }

  void add_collapse(const Crossings& crossings) {
    if (crossings.pairs.empty()) return;
    const SizePair& last = crossings.pairs.back();
    const auto collapse = collapse_of(last);
    // The crossing only chooses where to compare, so it passes on its reason but not its error.
    add({"collapse", collapse(input_) + 0 * last.beta, crossings.caution.reason, last.smaller,
         last.larger, collapse});
  }

  /// A study of T_c need not reach the spikes, so it is no fault if they are missing.
  void add_spike_fits() {
    const std::vector<Size> sizes = sizes_with([](const ReweightedGroup& group) {
      const auto peak = group.curve.specific_heat_peak();
      return peak && peak->is_critical;
    });
    add_fit(
        "tc_peak", sizes, drift_terms, Reason::none, Reason::few_spikes,
        [](const ThermalInput& input, const Size& size) { return input.peak(size).temperature; });
    add_fit("amplitude", sizes, growth_terms, Reason::none, Reason::few_spikes,
            [](const ThermalInput& input, const Size& size) { return input.peak(size).height; });
  }

  /// T_c is that of these crossings. Without any it is undefined, and no curve covers it.
  void add_amplitude_at_tc(const Crossings& crossings) {
    const std::vector<Size> sizes = sizes_with(
        [&](const ReweightedGroup& group) { return group.density_at(1 / input_.tc.value()); });
    add_fit("amplitude_at_tc", sizes, growth_terms, crossings.caution.reason,
            Reason::few_curves_at_tc, [](const ThermalInput& input, const Size& size) {
              return input.specific_heat(size, 1 / input.tc);
            });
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
         last + correction + systematic_error(correction, threshold::crossing_systematic),
         Reason::none, smaller, larger});
  }

 private:
  void add(Extrapolation limit) {
    if (limit.is_reliable()) limit.reason = limit.value.reason();
    if (limit.is_reliable() && std::isnan(limit.value.estimate().error))
      limit.reason = Reason::no_value;
    scaling_.extrapolations.push_back(std::move(limit));
  }

  template <class Has>
  [[nodiscard]] std::vector<Size> sizes_with(Has has) const {
    std::vector<Size> sizes;
    for (const ReweightedGroup* group : groups_) {
      if (has(*group)) sizes.push_back(group->size());
    }
    return sizes;
  }

  /// Fits value_of(input, size). The fit has the `reason` of those values, or else `if_few` if the
  /// sizes are too few to show the drift with size.
  void add_fit(const char* name, const std::vector<Size>& sizes, decltype(drift_terms) terms,
               Reason reason, Reason if_few,
               Resampled (*value_of)(const ThermalInput&, const Size&)) {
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
    if (reason == Reason::none && sizes.size() < points[0].terms.size()) {
      reason = if_few;
      const Caution caution{reason, {}, sizes};
      if (std::ranges::count(scaling_.cautions, caution) == 0) scaling_.cautions.push_back(caution);
    }
    add({name, estimator(input_) + fit.systematic, reason, sizes.end()[-2], sizes.back(),
         estimator});
  }

  const Groups& groups_;
  const ThermalInput input_;
  Scaling& scaling_;
};

}  // namespace

void add_extrapolations(const Groups& groups, Scaling& scaling) {
  const bool has_lengths = std::ranges::any_of(
      groups.back()->curve.segments.back(),
      [](const CurvePoint& point) { return std::isfinite(point.quantities["xi2_over_l"].value); });
  const Crossings binder = crossings_of(groups, "binder");
  const Crossings length = has_lengths ? crossings_of(groups, "xi2_over_l") : Crossings{};
  // The lengths cross more sharply than the cumulants, so they are preferred where they serve.
  const bool by_length = !length.pairs.empty() && (length.caution.reason == Reason::none ||
                                                   binder.caution.reason != Reason::none);
  const Crossings& best = by_length ? length : binder;
  const Resampled tc =
      best.pairs.empty() ? undefined : limit_of(best.pairs, Drift::temperature, temperature_of);

  const OfMeans cumulant = quantity("binder").of;
  const OfMeans xi_over_l = quantity("xi2_over_l").of;
  const auto value = [](const OfMeans& f) {
    return [f](const SizePair& pair) { return pair.value(f); };
  };
  const auto velocity = [](const Means& m) {
    return measured_aspect(m) * static_cast<double>(m.size.strings) /
           static_cast<double>(m.size.strips);
  };
  const auto nu = [&](const SizePair& pair) { return 1 / pair.slope_exponent(cumulant); };
  const auto gamma = [](const SizePair& pair) {
    return 2 + pair.exponent(quantity("magnetization_squared").of);
  };
  const auto beta = [](const SizePair& pair) {
    return 0 - pair.exponent(quantity("abs_magnetization").of);
  };

  Extrapolator results(groups, tc, scaling);
  results.add_crossings(binder, cumulant, &Crossing::binder);
  results.add_limit("tc_binder", binder, Drift::temperature, temperature_of);
  results.add_limit("binder_at_tc", binder, Drift::value, value(cumulant));
  results.add_limit("nu", binder, Drift::exponent, nu, threshold::nu_systematic);
  results.add_collapse(binder);
  results.add_spike_fits();
  results.add_crossings(length, xi_over_l, &Crossing::xi2_over_l);
  results.add_limit("tc_xi", length, Drift::temperature, temperature_of);
  results.add_limit("xi_over_l", length, Drift::value, value(xi_over_l));
  if (scaling.boundary == Boundary::periodic) {
    results.add_limit("velocity", length, Drift::value, value(velocity));
    results.add_tc_fixed_xi();
  }
  results.add_limit("gamma_over_nu", best, Drift::exponent, gamma, threshold::gamma_systematic);
  results.add_limit("beta_over_nu", best, Drift::exponent, beta, threshold::gamma_systematic / 2);
  results.add_amplitude_at_tc(best);
}

}  // namespace ising_holes::analysis
