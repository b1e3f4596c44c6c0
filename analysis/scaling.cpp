#include "analysis/scaling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/extrapolation.hpp"
#include "analysis/size_pair.hpp"

namespace ising_holes::analysis {
namespace {

using Sizes = std::vector<const Joined*>;

const Size& size_of(const Joined* joined) { return joined->curve.group.size; }

/// Keeps the sizes shaped like the last one, to within 15%.
void keep_one_shape(Sizes& sizes, Scaling& scaling) {
  const auto shape = [](const Size& size) {
    return std::log(static_cast<double>(size.strips) / static_cast<double>(size.strings));
  };
  const Size largest = size_of(sizes.back());
  std::string others;
  std::erase_if(sizes, [&](const Joined* joined) {
    if (std::abs(shape(size_of(joined)) - shape(largest)) < 0.15) return false;
    others += (others.empty() ? "" : ", ") + to_string(size_of(joined));
    return true;
  });
  if (others.empty()) return;
  scaling.cautions.push_back(
      fmt::format("Scaling compares tori of one shape, so it leaves out {}, shaped unlike {}.",
                  others, to_string(largest)));
}

void add_size_cautions(const exact::CriticalPoint& critical, Scaling& scaling) {
  const Size& largest = scaling.sizes.back();
  const double aspect = exact::aspect_of(critical, largest);
  if (aspect > 3 || aspect < 1.0 / 3) {
    scaling.cautions.push_back(
        fmt::format("These tori are too elongated for two-dimensional scaling: their aspect is "
                    "{:.3g}. Aspect 1 takes {:.3g} strings for each strip.",
                    aspect, critical.velocity));
  }
  // In units of the strips' period, and so across it is strings / velocity.
  const double side = static_cast<double>(largest.strips) * std::min(1.0, 1 / aspect);
  if (side < 12) {
    scaling.cautions.push_back(fmt::format(
        "These sizes are too small for scaling to hold well: the shorter side of the largest is "
        "worth {:.3g} strips, and corrections stay large below about 16.",
        side));
  }
}

void add_crossings(const Sizes& sizes, const exact::CriticalPoint& critical, Scaling& scaling) {
  std::vector<SizePair> pairs;
  for (std::size_t i = 1; i < sizes.size(); ++i) {
    if (const auto pair = SizePair::find(*sizes[i - 1], *sizes[i])) {
      scaling.crossings.push_back(pair->crossing());
      pairs.push_back(*pair);
    }
  }
  if (pairs.empty()) {
    scaling.cautions.emplace_back(
        "The Binder cumulants do not clearly cross within the reweighted temperatures.");
    return;
  }
  Crossing best = scaling.crossings.back();
  Estimate nu = pairs.back().nu();
  if (pairs.size() > 1) {
    // Crossings close in as L^-(1 + 7/4), and the cumulant as L^(-7/4), from the regular part of
    // the susceptibility; slopes as 1/L at worst. The last move tells how much is still to come.
    const Crossing& before = scaling.crossings.end()[-2];
    const double ratio = length_of(best.larger) / length_of(before.larger);
    const auto widen = [&](Estimate& estimate, const Estimate& earlier, double power) {
      estimate.error = std::hypot(estimate.error,
                                  (estimate.value - earlier.value) / (std::pow(ratio, power) - 1));
    };
    widen(best.temperature, before.temperature, 2.75);
    widen(best.binder, before.binder, 1.75);
    widen(nu, pairs.end()[-2].nu(), 1);
  } else {
    scaling.cautions.emplace_back(
        "With only one Binder crossing, its errors leave out the drift with size.");
  }
  const bool square = std::abs(exact::aspect_of(critical, best.larger) - 1) < 0.05;
  scaling.extrapolations.push_back({"tc_binder", best.temperature, critical.tc});
  scaling.extrapolations.push_back(
      {"binder_at_tc", best.binder, square ? universal_binder : undefined});
  scaling.extrapolations.push_back({"nu", nu, 1});
  scaling.extrapolations.push_back(pairs.back().collapse());
}

void add_peak_fits(const Sizes& sizes, const exact::CriticalPoint& critical, Scaling& scaling) {
  std::vector<AtLength> places;
  std::vector<AtLength> heights;
  for (const Joined* joined : sizes) {
    if (!joined->curve.peak) continue;
    places.push_back({length_of(size_of(joined)), joined->curve.peak->temperature});
    heights.push_back({length_of(size_of(joined)), joined->curve.peak->specific_heat});
  }
  if (places.size() < 2) {
    scaling.cautions.emplace_back(
        "Fewer than two sizes show a peak of c within the reweighted temperatures.");
    return;
  }
  scaling.extrapolations.push_back({"tc_peak", limit_of_drift(places), critical.tc});
  scaling.extrapolations.push_back({"amplitude", slope_against_log(heights), critical.amplitude});
  if (places.size() == 2) {
    scaling.cautions.emplace_back(
        "With peaks at only two sizes, the errors of their fits leave out the drift with size.");
  }
}

}  // namespace

std::optional<Scaling> scale(std::span<const Joined> groups) {
  Sizes sizes;
  for (const Joined& joined : groups) {
    if (!joined.segments.empty()) sizes.push_back(&joined);
  }
  if (sizes.size() < 2) return std::nullopt;
  std::ranges::stable_sort(sizes, {},
                           [](const Joined* joined) { return length_of(size_of(joined)); });
  const Group& largest = sizes.back()->curve.group;
  Scaling scaling{largest.model, largest.algorithm};
  keep_one_shape(sizes, scaling);
  for (const Joined* joined : sizes) scaling.sizes.push_back(size_of(joined));
  if (sizes.size() < 2) return scaling;
  try {
    const exact::CriticalPoint critical = exact::critical_point(largest.model);
    add_size_cautions(critical, scaling);
    add_crossings(sizes, critical, scaling);
    add_peak_fits(sizes, critical, scaling);
  } catch (const exact::AccuracyError& error) {
    scaling.cautions.push_back(
        fmt::format("There is no exact value to compare with: {}.", error.what()));
  }
  return scaling;
}

}  // namespace ising_holes::analysis
