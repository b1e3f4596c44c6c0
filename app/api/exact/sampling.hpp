#pragma once

#include <functional>
#include <optional>

#include "app/report/figures/chart.hpp"

namespace ising_holes::api {

/// How near a curve is followed to a point where it may diverge, relative to that point's x.
inline constexpr double closest_approach = 1e-10;

/// The place at this share of an axis's range.
double between(const report::Range& range, double share, bool logarithmic);

/// Marks on y = f(x), by rising x, dense wherever straight lines would stray from the curve. It
/// closes in on `critical` from both sides, so that no spike there is missed however narrow it is.
/// f is called on all threads.
report::Marks sample_curve(const std::function<double(double)>& f, const report::Range& range,
                           bool logarithmic, std::optional<double> critical);

}  // namespace ising_holes::api
