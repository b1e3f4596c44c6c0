#include "analysis/scaling/crossings.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"
#include "analysis/scaling/fits.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The beta at which f of the means of `curve` meets that of `other`, or zero if that is null. The
/// order of the two must differ at `low` and `high`.
Resampled meeting_point(const Density& curve, const Density* other, const OfMeans& f, double low,
                        double high) {
  const auto lead = [&](const Resampled& beta) {
    return curve.value(f, beta) - (other != nullptr ? other->value(f, beta) : 0);
  };
  const double start = find_zero([&](double beta) { return lead(beta).value(); }, low, high, 30);
  // The root of each sample is near, so two steps of Newton's method find it.
  const Resampled slope = (curve.slope(f, start) - (other != nullptr ? other->slope(f, start) : 0))
                              .away_from_zero(Reason::parallel_curves);
  const Resampled closer = start - lead(start) / slope;
  return closer - lead(closer) / slope;
}

/// Of the gaps between these values of beta, the one across which the lattice orders most.
const Gap* steepest_gap(const ReweightedGroup& group, double below, double above) {
  const auto rise = [&](const Gap& gap) {
    const auto order = [&](double beta) {
      return std::ranges::find(group.points, beta, &PointEstimates::beta)->estimates.binder.value;
    };
    return order(gap.colder_beta) - order(gap.hotter_beta);
  };
  const Gap* steepest = nullptr;
  for (const Gap& gap : group.curve.gaps) {
    if (gap.colder_beta <= below || gap.hotter_beta >= above) continue;
    if (steepest == nullptr || rise(gap) > rise(*steepest)) steepest = &gap;
  }
  return steepest;
}

double drift_of(const SizePair& pair, Drift drift) {
  const double power = correction_exponent(pair.larger.boundary);
  const double small = length_of(pair.smaller);
  const double large = length_of(pair.larger);
  const double difference = std::pow(small, -power) - std::pow(large, -power);
  if (drift == Drift::temperature) return difference / (large - small);
  if (drift == Drift::exponent) return difference / std::log(large / small);
  return std::pow(small, -power) + small * difference / (large - small);
}

}  // namespace

double length_of(const Size& size) {
  return std::sqrt(static_cast<double>(size.strips) * static_cast<double>(size.strings));
}

Resampled SizePair::value(const OfMeans& f) const { return larger_curve->value(f, beta); }

Resampled SizePair::exponent(const OfMeans& f) const {
  return log(value(f) / smaller_curve->value(f, beta)) / std::log(ratio());
}

Resampled SizePair::slope_exponent(const OfMeans& f) const {
  return log(larger_curve->slope(f, beta) / smaller_curve->slope(f, beta)) / std::log(ratio());
}

std::variant<SizePair, Caution> find_crossing(const ReweightedGroup& smaller,
                                              const ReweightedGroup& larger,
                                              const Quantity& quantity) {
  const std::string name(quantity.name);
  const std::vector sizes{smaller.size(), larger.size()};
  if (length_of(sizes[0]) == length_of(sizes[1])) return Caution{Reason::equal_sizes, name, sizes};
  // The crossing lies between the last beta at which the larger lattice's curve is clearly the
  // lower, and the first at which it is clearly the higher.
  double below = -1;
  double above = HUGE_VAL;
  Reason withheld = Reason::none;
  for (const Density& large : larger.densities) {
    for (const double beta : large.grid()) {
      const Density* small = smaller.density_at(beta);
      if (small == nullptr || beta > above) continue;
      const Resampled value = large.value(quantity.of, beta);
      const Resampled lead = value - small->value(quantity.of, beta);
      const double errors = pull(lead.estimate(), 0);
      if (lead.reason() != Reason::none) withheld = lead.reason();
      if (errors < -threshold::crossing_detection) {
        below = beta;
        withheld = Reason::none;
      }
      if (!(errors > threshold::crossing_detection &&
            value.value() > threshold::least_crossing_value) ||
          below < 0)
        continue;
      if (small->covers(below) && large.covers(below)) {
        return SizePair{smaller.size(), larger.size(), small, &large,
                        meeting_point(large, small, quantity.of, below, beta)};
      }
      above = beta;
    }
  }
  for (const ReweightedGroup* group : {&larger, &smaller}) {
    if (const Gap* gap = steepest_gap(*group, below, above)) {
      return Caution{Reason::gap_in_curve,
                     name,
                     {sizes[0], sizes[1], group->size()},
                     {1 / gap->colder_beta, 1 / gap->hotter_beta}};
    }
  }
  if (withheld == Reason::none) return Caution{Reason::order_unchanged, name, sizes};
  return Caution{Reason::curves_without_errors, name, sizes, {}, withheld};
}

double correction_exponent(Boundary boundary) { return boundary == Boundary::periodic ? 1.75 : 1; }

double relative_corrections(const Size& size) {
  if (size.boundary != Boundary::periodic) return 0;
  const auto side = static_cast<double>(std::min(size.strips, size.strings));
  return std::pow(12 / side, correction_exponent(size.boundary));
}

Resampled limit_of(std::span<const SizePair> pairs, Drift drift,
                   const std::function<Resampled(const SizePair&)>& result) {
  Resampled last = result(pairs.back());
  if (pairs.size() == 1) return last;
  const SizePair& before = pairs[pairs.size() - 2];
  const double remaining =
      drift_of(pairs.back(), drift) / (drift_of(before, drift) - drift_of(pairs.back(), drift));
  const Resampled correction = remaining * (last - result(before));
  return last + correction + systematic_error(correction, threshold::crossing_systematic);
}

Resampled measured_aspect(const Means& m) {
  const Resampled along =
      quantity("xi2_horizontal").of(m) / static_cast<double>(m.geometry.columns(m.size));
  const Resampled across =
      quantity("xi2_vertical").of(m) / static_cast<double>(m.geometry.rows(m.size));
  return pow(along / across, 1 / 0.855);
}

Resampled temperature_at_fixed_xi(const ReweightedGroup& group) {
  const auto excess = [](const Means& m) {
    const auto at_aspect = [](double value, double aspect) {
      return value * std::exp(-0.1955 * std::log(aspect) * std::log(aspect));
    };
    return quantity("xi2_over_l").of(m) -
           derive(at_aspect, universal_xi2_over_l, measured_aspect(m));
  };
  for (const Density& density : group.densities) {
    double below = undefined;
    for (const double beta : density.grid()) {
      const double here = density.value(excess, beta).value();
      if (here < 0) below = beta;
      if (!(here > 0 && below < beta)) continue;
      const Resampled root = meeting_point(density, nullptr, excess, below, beta);
      const double aspect = density.value(measured_aspect, root.value()).value();
      return std::abs(aspect - 1) <= threshold::velocity_aspect ? 1 / root : undefined;
    }
  }
  return {};
}

}  // namespace ising_holes::analysis
