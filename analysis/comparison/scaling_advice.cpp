#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/comparison/advice.hpp"
#include "analysis/comparison/design.hpp"
#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/scaling/windows.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The caution that most prevents T_c, if any does. That is the largest size without a
/// curve, and else the first.
std::vector<Caution> obstacle_to_tc(const Scaling& scaling) {
  std::vector<Caution> obstacle;
  for (const Caution& caution : scaling.cautions) {
    const bool lacks_curve =
        caution.reason == Reason::few_temperatures || caution.reason == Reason::little_overlap;
    if (caution.withholds_tc && (obstacle.empty() || lacks_curve)) obstacle = {caution};
  }
  return obstacle;
}

/// What the windows would give on exact energies if they were centred on `tc`, with their sides
/// multiplied and their widths divided by `factor`.
double exact_amplitude(const Scaling& scaling, double tc, std::int64_t factor) {
  const exact::Solution solution(scaling.geometry);
  std::vector<double> deltas;
  std::vector<double> errors;
  std::vector<double> heats;
  for (const Window& window : scaling.windows) {
    const Size size{factor * window.size.strips, factor * window.size.strings, scaling.boundary};
    const double half = tc * window.delta() / static_cast<double>(factor);
    const auto energy = [&](double temperature) {
      return solution.at(size, 1 / temperature).energy;
    };
    deltas.push_back(window.delta());
    errors.push_back(window.mean_specific_heat.error);
    heats.push_back((energy(tc + half) - energy(tc - half)) / (2 * half));
  }
  return std::inner_product(heats.begin(), heats.end(), window_weights(deltas, errors).begin(),
                            0.0);
}

/// The three largest sizes that T_c needs: those of the study, and their doubles until they are
/// large enough, or new ones of aspect 1 if the study's shape is the trouble.
std::vector<Size> sizes_for_tc(const Scaling& scaling, const exact::CriticalPoint& critical) {
  std::vector<Size> sizes = scaling.sizes;
  sizes.insert(sizes.end(), scaling.without_curves.begin(), scaling.without_curves.end());
  std::ranges::sort(sizes, {}, length_of);
  const double longest = length_of(sizes.back());
  const bool is_elongated = std::abs(std::log(exact::aspect_of(critical, sizes.back()))) >
                            std::log(threshold::most_elongation);
  if (is_elongated) {
    sizes = doubling_tori(critical, 4, 1);
    sizes[0].boundary = scaling.boundary;
  }
  while (sizes.size() < 3 || !are_fit_to_cross(critical, sizes.end()[-2], sizes.back()) ||
         (is_elongated && length_of(sizes.back()) <= longest)) {
    sizes.push_back({2 * sizes.back().strips, 2 * sizes.back().strings, scaling.boundary});
  }
  return {sizes.end() - 3, sizes.end()};
}

/// A study of windows alone asks for the amplitude and not for T_c, even if they happen to cross.
bool has_answer_from_windows_alone(const Results& results, const Scaling& scaling) {
  return !scaling.windows.empty() && results.is_answered(scaling.geometry, "amplitude") &&
         scaling.without_curves.empty() &&
         std::ranges::all_of(scaling.sizes, [&](const Size& size) {
           return results.points_of({scaling.geometry, size, scaling.algorithm}).size() == 2;
         });
}

bool has_curve_over(const Results& results, const Group& group, double low, double high) {
  const Curve* curve = curve_of(results.curves, group);
  // The ends may be those of earlier advice, as rounded by the user.
  const double slack = 0.1 * (high - low);
  return curve != nullptr && std::ranges::any_of(curve->segments, [&](const auto& points) {
           return 1 / points.back().beta <= low + slack && 1 / points.front().beta >= high - slack;
         });
}

void advise_on_tc(const Results& results, const StudyWork& work, const Scaling& scaling,
                  std::vector<Warning>& warnings) {
  if (scaling.sizes.size() + scaling.without_curves.size() < 2 ||
      results.is_answered(scaling.geometry, "tc") ||
      has_answer_from_windows_alone(results, scaling))
    return;
  const exact::CriticalPoint critical = exact::Solution(scaling.geometry).critical().required();
  std::vector<Addition> additions;
  std::vector<Addition> longer;
  std::vector<std::string> words;
  for (const Size& size : sizes_for_tc(scaling, critical)) {
    const Group group{scaling.geometry, size, scaling.algorithm};
    const auto stored = results.points_of(group);
    // With so many sweeps, the slopes of two curves can be told apart.
    constexpr std::int64_t least_sweeps = 10'000;
    Addition own{size, crossing_temperatures(scaling.geometry, critical, size), least_sweeps};
    if (!has_curve_over(results, group, own.temperatures.front(), own.temperatures.back())) {
      words.push_back(
          fmt::format("{} at {}", to_string(size), temperatures_text(own.temperatures)));
      additions.push_back(own);
    }
    if (stored.empty()) continue;
    Addition& again = longer.emplace_back(
        Addition{size, {}, std::max(least_sweeps, 4 * sweeps_of_each(stored[0]))});
    for (const Point& point : stored) again.temperatures.push_back(point.temperature);
  }
  Warning warning = Warning::on(scaling, {Reason::no_tc});
  warning.cautions = obstacle_to_tc(scaling);
  warning.additions = additions.empty() ? longer : additions;
  const std::string cost = work.cost_of(warning.group, warning.additions);
  warning.cure = additions.empty()
                     ? fmt::format("Raise the sweeps to {}, {}.", longer.back().sweeps, cost)
                     : fmt::format(
                           "Add a [[scan]] of {} sweeps for {}, {}. If the study has no [[scan]] "
                           "yet, also add an empty one to keep its points. `ising-holes plan "
                           "crossover` writes such a study.",
                           additions[0].sweeps, fmt::join(words, "; for "), cost);
  warnings.push_back(warning);
}

void advise_on_windows(const Results& results, const StudyWork& work, const Scaling& scaling,
                       std::vector<Warning>& warnings) {
  if (scaling.windows.empty() || results.is_answered(scaling.geometry, "amplitude") ||
      results.is_answered(scaling.geometry, "tc"))
    return;
  const double tc = exact::Solution(scaling.geometry).critical().required().tc;
  const Window& narrowest = scaling.windows.back();
  const bool is_off_centre =
      std::abs(narrowest.centre() / tc - 1) > threshold::window_tolerance * narrowest.delta();
  const Extrapolation& limit =
      *std::ranges::find(scaling.extrapolations, "amplitude_by_windows", &Extrapolation::quantity);
  // Larger and narrower windows have about the same errors at the same sweeps, and less bias.
  const double allowed = threshold::most_bias / 2 * limit.value.estimate().error;
  std::int64_t factor = is_off_centre ? 1 : 2;
  constexpr std::int64_t most_factor = 64;
  while (factor <= most_factor &&
         std::abs(exact_amplitude(scaling, tc, factor) - limit.exact) > allowed)
    factor *= 2;
  Warning& warning = warnings.emplace_back(
      Warning::on(scaling, {Reason::biased_windows, {}, {}, {limit.same_sizes, limit.exact}}));
  if (factor > most_factor) {
    warning.cure =
        "Nor would larger tori of their shape. `ising-holes plan amplitude` chooses others.";
    return;
  }
  std::vector<std::string> changes;
  if (is_off_centre) changes.push_back(fmt::format("centre them on Tc = {:.8g}", tc));
  if (factor > 1)
    changes.push_back(fmt::format("multiply their sides and divide their widths by {}", factor));
  for (const Window& window : scaling.windows) {
    const double delta = window.delta() / static_cast<double>(factor);
    warning.additions.push_back(
        {{factor * window.size.strips, factor * window.size.strings, scaling.boundary},
         {tc * (1 - delta), tc * (1 + delta)},
         sweeps_of_each(results.points_of({scaling.geometry, window.size, scaling.algorithm})[0])});
  }
  warning.cure =
      fmt::format("Instead, {}, {}. `ising-holes plan amplitude` writes such a study.",
                  fmt::join(changes, ", and "), work.cost_of(warning.group, warning.additions));
}

}  // namespace

void advise_on_scaling(const Results& results, const StudyWork& work, const Scaling& scaling,
                       std::vector<Warning>& warnings) {
  try {
    advise_on_tc(results, work, scaling, warnings);
    advise_on_windows(results, work, scaling, warnings);
  } catch (const exact::AccuracyError& error) {
    warnings.push_back(Warning::on(scaling, {Reason::scaling_unjudged, error.what()}));
    warnings.back().cautions = scaling.cautions;
  }
}

}  // namespace ising_holes::analysis
