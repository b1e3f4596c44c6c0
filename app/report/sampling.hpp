#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "app/report/chart.hpp"

namespace ising_holes::report {

/// How near a curve is followed to a point where it may diverge, relative to that point's x.
inline constexpr double closest_approach = 1e-10;

/// Marks on y = f(x), by rising x, dense wherever straight lines would stray from the curve. It
/// closes in on `critical` from both sides, so that no spike there is missed however narrow it is.
/// f is called on all threads.
std::vector<Mark> sample_curve(const std::function<double(double)>& f, const Range& range,
                               bool logarithmic, std::optional<double> critical);

}  // namespace ising_holes::report
