#include "app/api/exact/collapse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/comparison/collapse.hpp"
#include "analysis/parallel.hpp"
#include "app/api/exact/command.hpp"

namespace ising_holes::api {
namespace {

/// The curves bend where |x| is below about the aspect. So the marks are evenly spaced there, and
/// spread out beyond.
report::ScaledCurves scaled_curves(const report::Range& range, double aspect,
                                   const std::function<exact::ScaledState(double)>& state_at) {
  constexpr std::size_t intervals = 80;
  const double width = std::clamp(aspect, 1e-6, 1e6);
  report::ScaledCurves curves{report::Marks(intervals + 1), report::Marks(intervals + 1)};
  analysis::parallel_for(intervals + 1, [&](std::size_t i) {
    const double x =
        width * std::sinh(std::lerp(std::asinh(range.low / width), std::asinh(range.high / width),
                                    static_cast<double>(i) / intervals));
    const exact::ScaledState state =
        exact::attempt([&] { return state_at(x); }).value_or(exact::ScaledState{});
    curves.energy[i] = {x, state.energy};
    curves.specific_heat[i] = {x, state.specific_heat};
  });
  return curves;
}

report::UniversalCurves universal_curves(const report::Range& range, double aspect) {
  return {aspect, scaled_curves(range, aspect,
                                [&](double x) { return exact::universal_state(x, aspect); })};
}

report::Range range_of_x(const exact::Solution& solution, const Size& size,
                         const report::Abscissa& abscissa) {
  const exact::CriticalPoint critical = solution.critical().required();
  const auto x_of = [&](double value) {
    return exact::scaled_temperature(
        critical, size, temperature_at(solution, {size, value, abscissa.unit}).temperature);
  };
  const auto [low, high] = std::minmax({x_of(abscissa.range.low), x_of(abscissa.range.high)});
  return {low, high};
}

}  // namespace

std::optional<report::Figure> collapse_with_exact(std::span<const analysis::ScaledPoint> points) {
  const analysis::LikeAspects drawn = analysis::of_commonest_aspect(points);
  if (drawn.points.empty()) return std::nullopt;
  report::Figure figure = report::collapse_figure(
      drawn.points, universal_curves(report::scaled_range(drawn.points), drawn.aspect));
  if (drawn.unconverged > 0) {
    figure.note += fmt::format(
        "{}A point is left out where its chain is unconverged or incomplete ({} in all).",
        figure.note.empty() ? "" : " ", drawn.unconverged);
  }
  return figure;
}

report::Figure exact_collapse(const std::vector<exact::Solution>& solutions,
                              const std::vector<Size>& sizes, const report::Abscissa& abscissa) {
  std::vector<report::ScaledTorus> tori;
  std::vector<double> aspects;
  report::Range whole{HUGE_VAL, -HUGE_VAL};
  for (const exact::Solution& solution : solutions) {
    const exact::CriticalPoint critical = solution.critical().required();
    for (const Size& size : sizes) {
      const double aspect = exact::aspect_of(critical, size);
      const report::Range range = range_of_x(solution, size, abscissa);
      whole = {std::min(whole.low, range.low), std::max(whole.high, range.high)};
      tori.push_back({solution.geometry(), size, scaled_curves(range, aspect, [&](double x) {
                        return scaled_state(solution, size, x);
                      })});
      // Universal curves whose aspects are closer than this would be drawn as one line.
      const auto is_same = [&](double other) { return std::abs(other / aspect - 1) < 0.02; };
      if (critical.skew == 0 && std::ranges::none_of(aspects, is_same)) aspects.push_back(aspect);
    }
  }
  std::vector<report::UniversalCurves> universal;
  universal.reserve(aspects.size());
  for (const double aspect : aspects) universal.push_back(universal_curves(whole, aspect));
  return exact_collapse_figure(tori, universal);
}

}  // namespace ising_holes::api
