#include "analysis/scaling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/drift.hpp"
#include "analysis/extrapolation.hpp"

namespace ising_holes::analysis {
namespace {

using Groups = std::vector<const ReweightedGroup*>;

const Size& size_of(const ReweightedGroup* group) { return group->curve.group.size; }

/// Keeps the sizes shaped like the last one.
void keep_one_shape(Groups& groups, Scaling& scaling) {
  const Size largest = size_of(groups.back());
  std::string others;
  std::erase_if(groups, [&](const ReweightedGroup* group) {
    if (have_one_shape(size_of(group), largest)) return false;
    others += (others.empty() ? "" : ", ") + to_string(size_of(group));
    return true;
  });
  if (others.empty()) return;
  scaling.cautions.push_back(
      fmt::format("Scaling compares lattices of one shape, so it leaves out {}, shaped unlike {}.",
                  others, to_string(largest)));
}

/// The velocity v from the two second-moment lengths of a critical torus. Its aspect is
/// v strips / strings, and also ((xi2 / L along the strips) / (xi2 / L across them))^(1 / 0.855),
/// to 0.2% for aspects from 0.8 to 1.2. The power comes from integrating the critical correlation
///     <s(z) s(0)> ~ sum over the four Jacobi theta functions of |theta(z / 2)| /
///     |theta_1(z)|^(1/4)
/// over tori of those aspects. The same integral gives the known xi2 / L = 0.905 at aspect 1.
double velocity_of(const Means& m) {
  const double cells_along =
      quantity("xi2_horizontal").of(m) / static_cast<double>(m.model.string_spacing);
  const double cells_across = quantity("xi2_vertical").of(m) /
                              static_cast<double>(m.model.strip_width + m.model.string_length);
  const double shape = static_cast<double>(m.size.strings) / static_cast<double>(m.size.strips);
  return shape * std::pow(cells_along / cells_across / shape, 1 / 0.855);
}

/// The crossings of one quantity's curves for each pair of neighbouring sizes.
class Crossings {
 public:
  Crossings(const Groups& groups, std::string_view name, std::string_view words, Scaling& scaling)
      : scaling_(scaling) {
    for (std::size_t i = 1; i < groups.size(); ++i) {
      if (const auto pair = SizePair::find(*groups[i - 1], *groups[i], quantity(name))) {
        pairs.push_back(*pair);
      }
    }
    if (pairs.empty()) {
      caution_ =
          fmt::format("The {} do not clearly cross within the reweighted temperatures.", words);
    } else if (pairs.back().larger != size_of(groups.back())) {
      caution_ = fmt::format(
          "The {} of {} and {} do not clearly cross, so those of {} and {} are used instead.",
          words, to_string(size_of(groups.end()[-2])), to_string(size_of(groups.back())),
          to_string(pairs.back().smaller), to_string(pairs.back().larger));
    } else if (pairs.size() == 1) {
      caution_ = fmt::format("The {} cross only once, so the errors leave out the drift with size.",
                             words);
    }
  }

  [[nodiscard]] bool reliable() const { return caution_.empty(); }

  void add_caution() const {
    if (!reliable()) scaling_.cautions.push_back(caution_);
  }

  void add(const char* name, const Estimate& estimate) const {
    scaling_.extrapolations.push_back(
        {name, estimate, reliable(), pairs.back().smaller, pairs.back().larger});
  }

  /// Adds the limit of a result of each pair.
  Limit add(const char* name, Drift drift,
            const std::function<PerSample(const SizePair&)>& result) const {
    const Limit limit = limit_of(pairs, drift, result);
    add(name, limit.estimate());
    return limit;
  }

  void list(Intersection Crossing::*member) const {
    std::vector<Crossing>& crossings = scaling_.crossings;
    for (const SizePair& pair : pairs) {
      auto own = std::ranges::lower_bound(crossings, pair.larger, {}, &Crossing::larger);
      if (own == crossings.end() || own->larger != pair.larger) {
        own = crossings.insert(own, {pair.smaller, pair.larger, {}, {}});
      }
      (*own).*member = {jackknife_of(pair.temperature()), jackknife_of(pair.value())};
    }
  }

  std::vector<SizePair> pairs;

 private:
  Scaling& scaling_;
  std::string caution_;
};

PerSample transformed(PerSample values, double (*function)(double)) {
  std::ranges::transform(values, values.begin(), function);
  return values;
}

/// gamma / nu and beta / nu, from <m^2> ~ L^(gamma / nu - 2) and <|m|> ~ L^(-beta / nu).
void add_exponents(const Crossings& crossings) {
  crossings.add("gamma_over_nu", Drift::exponent, [](const SizePair& pair) {
    return transformed(
        pair.exponent([](const Means& m) { return magnetization_square(m) / (m.spins * m.spins); }),
        [](double x) { return x + 2; });
  });
  crossings.add("beta_over_nu", Drift::exponent, [](const SizePair& pair) {
    return transformed(pair.exponent(quantity("abs_magnetization").of),
                       [](double x) { return -x; });
  });
}

SizeLaw height_law(const Scaling& scaling) {
  return scaling.sizes.back().boundary == Boundary::periodic ? SizeLaw::log_slope
                                                             : SizeLaw::log_slope_edges;
}

/// Adds a fit over `sizes`, which is reliable if they are enough to show the drift with size.
void add_fit(const char* name, const Estimate& estimate, const std::vector<Size>& sizes,
             SizeLaw law, Scaling& scaling) {
  scaling.extrapolations.push_back(
      {name, estimate, sizes.size() >= term_count(law), sizes.end()[-2], sizes.back()});
}

void add_peak_fits(const Groups& groups, Scaling& scaling) {
  std::vector<Size> sizes;
  std::vector<AtLength> places;
  std::vector<AtLength> heights;
  for (const ReweightedGroup* group : groups) {
    const auto& peak = group->curve.specific_heat_peak;
    if (!peak) continue;
    sizes.push_back(size_of(group));
    places.push_back({length_of(sizes.back()), peak->temperature});
    heights.push_back({length_of(sizes.back()), peak->height});
  }
  if (sizes.size() < 2) {
    scaling.cautions.emplace_back(
        "Fewer than two sizes show a peak of c within the reweighted temperatures.");
    return;
  }
  const SizeLaw law = height_law(scaling);
  add_fit("tc_peak", fit_sizes(places, SizeLaw::limit).estimate, sizes, SizeLaw::limit, scaling);
  add_fit("amplitude", fit_sizes(heights, law).estimate, sizes, law, scaling);
  if (sizes.size() < term_count(law)) {
    scaling.cautions.push_back(fmt::format(
        "With peaks at only {} sizes, a fit to them leaves out part of the drift with size.",
        sizes.size()));
  }
}

/// The slope of c at the simulated T_c against ln L. Each jackknife sample has its own T_c, since
/// an error in T_c moves c of the largest size most, and the two are correlated.
void add_amplitude_at_tc(const Groups& groups, const Limit& tc, bool tc_is_reliable,
                         Scaling& scaling) {
  const Quantity& heat = quantity("specific_heat");
  std::vector<Size> sizes;
  std::vector<const Reweighting*> curves;
  std::vector<AtLength> heights;
  const double beta = 1 / tc.samples[all_data];
  for (const ReweightedGroup* group : groups) {
    for (const Reweighting& segment : group->segments) {
      if (!segment.covers(beta)) continue;
      sizes.push_back(size_of(group));
      curves.push_back(&segment);
      heights.push_back({length_of(sizes.back()), jackknife_of(segment.values(heat, beta))});
    }
  }
  if (sizes.size() < 2) return;
  const SizeLaw law = height_law(scaling);
  const SizeFit fit = fit_sizes(heights, law);
  const auto amplitude = [&](double temperature, std::size_t sample) {
    double sum = 0;
    for (std::size_t i = 0; i < curves.size(); ++i) {
      sum += fit.weights[i] * heat.of(curves[i]->at(1 / temperature, sample));
    }
    return sum;
  };
  Limit limit{for_each_sample([&](std::size_t s) { return amplitude(tc.samples[s], s); })};
  limit.systematic = std::hypot(
      fit.systematic, amplitude(1 / beta + tc.systematic, all_data) - limit.samples[all_data]);
  add_fit("amplitude_at_tc", limit.estimate(), sizes, law, scaling);
  scaling.extrapolations.back().reliable &= tc_is_reliable;
  if (sizes.size() < term_count(law) && tc_is_reliable) {
    scaling.cautions.push_back(fmt::format(
        "With c(Tc) at only {} sizes, a fit to it leaves out part of the drift with size.",
        sizes.size()));
  }
}

void extrapolate(const Groups& groups, Scaling& scaling) {
  std::optional<Limit> tc;
  const Crossings binder(groups, "binder", "Binder cumulants", scaling);
  binder.list(&Crossing::binder);
  binder.add_caution();
  if (!binder.pairs.empty()) {
    tc = binder.add("tc_binder", Drift::temperature, &SizePair::temperature);
    binder.add("binder_at_tc", Drift::value, &SizePair::value);
    binder.add("nu", Drift::exponent, [](const SizePair& pair) {
      return transformed(pair.slope_exponent(), [](double x) { return 1 / x; });
    });
    binder.add("collapse", binder.pairs.back().collapse());
    scaling.collapse_range = binder.pairs.back().collapse_range();
  }
  add_peak_fits(groups, scaling);

  const Crossings length(groups, "xi2_over_l", "curves of xi2/L", scaling);
  length.list(&Crossing::xi2_over_l);
  // The lengths cross more sharply than the cumulants, so they are preferred where they serve.
  const bool by_length = !length.pairs.empty() && (length.reliable() || !binder.reliable());
  const auto has_length = [](const CurvePoint& point) {
    return std::isfinite(point.quantities["xi2_over_l"].value);
  };
  if (std::ranges::any_of(groups.back()->curve.segments.back(), has_length)) length.add_caution();
  if (!length.pairs.empty()) {
    const Limit tc_xi = length.add("tc_xi", Drift::temperature, &SizePair::temperature);
    if (by_length) tc = tc_xi;
    length.add("xi_over_l", Drift::value, &SizePair::value);
    if (scaling.sizes.back().boundary == Boundary::periodic) {
      length.add("velocity", Drift::value,
                 [](const SizePair& pair) { return pair.of_larger(velocity_of); });
    }
  }
  if (!tc) return;
  const Crossings& best = by_length ? length : binder;
  add_exponents(best);
  add_amplitude_at_tc(groups, *tc, best.reliable(), scaling);
}

}  // namespace

bool have_one_shape(const Size& a, const Size& b) {
  const auto shape = [](const Size& size) {
    return std::log(static_cast<double>(size.strips) / static_cast<double>(size.strings));
  };
  return std::abs(shape(a) - shape(b)) < 0.15;
}

std::optional<Scaling> finite_size_scaling(std::span<const ReweightedGroup> all) {
  Groups groups;
  for (const ReweightedGroup& group : all) {
    if (!group.segments.empty()) groups.push_back(&group);
  }
  if (groups.size() < 2) return std::nullopt;
  std::ranges::stable_sort(groups, {},
                           [](const ReweightedGroup* group) { return length_of(size_of(group)); });
  const Group& largest = groups.back()->curve.group;
  Scaling scaling{largest.model, largest.algorithm};
  keep_one_shape(groups, scaling);
  for (const ReweightedGroup* group : groups) scaling.sizes.push_back(size_of(group));
  if (groups.size() >= 2) extrapolate(groups, scaling);
  return scaling;
}

void add_caution(Scaling& scaling, std::string caution,
                 const std::function<bool(const Extrapolation&)>& applies) {
  scaling.cautions.push_back(std::move(caution));
  for (Extrapolation& extrapolation : scaling.extrapolations) {
    if (applies(extrapolation)) extrapolation.reliable = false;
  }
}

}  // namespace ising_holes::analysis
