#include "analysis/comparison/advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "analysis/comparison/design.hpp"
#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/scaling/scaling.hpp"
#include "analysis/scaling/windows.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

using PointSpan = std::span<const Point>;

/// The entries with one key, in a list that is sorted by that key. Clang 14 cannot compile
/// `std::ranges::equal_range` with GCC's library.
template <typename Entry, typename Key, typename KeyOf>
std::span<const Entry> entries_with(const std::vector<Entry>& entries, const Key& key,
                                    KeyOf key_of) {
  return {std::ranges::lower_bound(entries, key, {}, key_of),
          std::ranges::upper_bound(entries, key, {}, key_of)};
}

std::int64_t sweeps_of_each(const Point& point) {
  return point.sweeps / std::max<std::int64_t>(1, point.replicas);
}

double spins_in(const Model& model, const Size& size) {
  return static_cast<double>(lattice_counts(model, size).spins);
}

/// Why a point has not converged.
std::string cause_of(const Estimates& estimates) {
  if (estimates.convergence == Convergence::replicas_disagree) return "the replicas disagree";
  if (estimates.convergence == Convergence::too_short)
    return "there are too few independent samples";
  return estimates.frozen_bonds.empty()
             ? "the energy is frozen or nearly so"
             : fmt::format("the {} bonds are broken too seldom", estimates.frozen_bonds);
}

/// What the windows would give on exact energies if they were centred on `tc`, with their sides
/// multiplied and their widths divided by `factor`.
double exact_amplitude(const Scaling& scaling, double tc, std::int64_t factor) {
  std::vector<double> deltas;
  std::vector<double> errors;
  std::vector<double> heats;
  for (const Window& window : scaling.windows) {
    const Size size{factor * window.size.strips, factor * window.size.strings, scaling.boundary};
    const double half = tc * window.delta() / static_cast<double>(factor);
    const auto energy = [&](double temperature) {
      return exact::finite_lattice(scaling.model, size, 1 / temperature).energy;
    };
    deltas.push_back(window.delta());
    errors.push_back(window.mean_specific_heat.error);
    heats.push_back((energy(tc + half) - energy(tc - half)) / (2 * half));
  }
  return std::inner_product(heats.begin(), heats.end(), window_weights(deltas, errors).begin(),
                            0.0);
}

class Adviser {
 public:
  explicit Adviser(const Results& results) : results_(results) {
    for (const Point& point : results.points) {
      work_ += static_cast<double>(point.sweeps) * spins_in(point.group.model, point.group.size);
    }
  }

  std::vector<Advice> run() && {
    for (PointSpan rest = results_.points; !rest.empty();) {
      const PointSpan group = points_of(rest[0].group);
      advise_on_points(group);
      advise_on_free_energy(group);
      rest = rest.subspan(group.size());
    }
    for (const Scaling& scaling : results_.scalings) {
      try {
        advise_on_tc(scaling);
        advise_on_windows(scaling);
      } catch (const exact::AccuracyError& error) {
        advice_.push_back(
            {fmt::format("{}its scaling cannot be judged: {}. {}", subject_of(scaling),
                         error.what(), fmt::join(scaling.cautions, " "))});
      }
    }
    return std::move(advice_);
  }

 private:
  [[nodiscard]] PointSpan points_of(const Group& group) const {
    return entries_with(results_.points, group, &Point::group);
  }

  [[nodiscard]] bool is_answered(const Model& model, std::string_view quantity) const {
    const auto answers = entries_with(results_.answers, model,
                                      [](const Answer& answer) { return answer.group.model; });
    return std::ranges::count(answers, quantity, &Answer::quantity) > 0;
  }

  static std::string subject_of(const Scaling& scaling) {
    return fmt::format(
        "{} ({}{}): ", to_string(scaling.model), scaling.algorithm,
        scaling.boundary == Boundary::periodic ? "" : fmt::format(", {}", name(scaling.boundary)));
  }

  /// The further spin updates, beside those of the whole study so far. Results must not depend on
  /// the machine, so this is no time.
  [[nodiscard]] std::string cost_of(Group group, const std::vector<Addition>& additions) const {
    double more = 0;
    for (const auto& [size, temperatures, sweeps] : additions) {
      group.size = size;
      const PointSpan stored = points_of(group);
      const double replicas = stored.empty() ? 1 : static_cast<double>(stored[0].replicas);
      for (const double temperature : temperatures) {
        const auto found = std::ranges::find(stored, temperature, &Point::temperature);
        const std::int64_t done = found != stored.end() ? sweeps_of_each(*found) : 0;
        more += replicas * static_cast<double>(std::max<std::int64_t>(0, sweeps - done)) *
                spins_in(group.model, size);
      }
    }
    return more < work_
               ? fmt::format("which adds about {:.0f}% to the work", std::ceil(100 * more / work_))
               : fmt::format("which takes about {:.{}f} times the work so far", more / work_,
                             more < 10 * work_ ? 1 : 0);
  }

  /// Points with the same trouble share one warning, which asks for the most that any of them
  /// needs.
  void advise_on_points(PointSpan points) {
    const Group& group = points[0].group;
    std::map<std::pair<std::string, bool>, Addition> longer;
    Addition early{group.size, {}};
    for (const Point& point : points) {
      const double needed = point.estimates.sweeps_needed;
      if (point.status == Status::unconverged || point.missed_target) {
        const std::string trouble = point.missed_target
                                        ? "the target_error was missed at {}"
                                        : "unconverged at {}, where " + cause_of(point.estimates);
        Addition& own =
            longer.try_emplace({trouble, std::isfinite(needed)}, Addition{group.size, {}})
                .first->second;
        own.temperatures.push_back(point.temperature);
        if (std::isfinite(needed))
          own.sweeps = std::max(own.sweeps, static_cast<std::int64_t>(needed));
      } else if (point.status == Status::ok && point.dropped_sweeps > 0) {
        early.temperatures.push_back(point.temperature);
        early.sweeps = std::max(early.sweeps, 2 * (point.thermalization + point.dropped_sweeps));
      }
    }
    for (const auto& [trouble, own] : longer) {
      const std::string what =
          to_string(group) + ": " +
          fmt::format(fmt::runtime(trouble.first), temperatures_text(own.temperatures));
      if (trouble.second) {
        advice_.push_back({fmt::format("{}. It needs about {} sweeps there, {}.", what, own.sweeps,
                                       cost_of(group, {own})),
                           {own}});
      } else {
        advice_.push_back(
            {what + ". No practical number of sweeps would do. Leave those temperatures out, or "
                    "take a larger lattice; `ising-holes exact` needs no sweeps."});
      }
    }
    if (early.temperatures.empty()) return;
    advice_.push_back(
        {fmt::format("{}: the thermalization was short at {}, so more was dropped, and the results "
                     "hold. A new study should set thermalization = {}.",
                     to_string(group), temperatures_text(early.temperatures), early.sweeps),
         {},
         early.sweeps});
  }

  /// Only the free energy and T_c need overlap, and T_c has advice of its own.
  void advise_on_free_energy(PointSpan points) {
    if (points.back().beta > 0 && std::isnan(points.back().free_energy.value)) return;
    const Group& group = points[0].group;
    const Curve* curve = curve_of(results_.curves, group);
    if (curve == nullptr || exact::why_out_of_reach(group.model, group.size)) return;
    Addition between{group.size, {}, sweeps_of_each(points[0])};
    const Gap* first = nullptr;
    for (const Gap& gap : curve->gaps) {
      // Where an unconverged point leaves the gap, that point has the warning.
      if (std::next(std::ranges::find(points, gap.colder_beta, &Point::beta))->beta !=
          gap.hotter_beta)
        continue;
      if (first == nullptr) first = &gap;
      std::vector<double> betas =
          overlapping_betas(group.model, group.size, gap.hotter_beta, gap.colder_beta, 2);
      if (betas.size() == 2) betas.insert(betas.begin() + 1, (betas[0] + betas[1]) / 2);
      for (std::size_t i = 1; i + 1 < betas.size(); ++i)
        between.temperatures.push_back(1 / betas[i]);
    }
    if (first == nullptr) return;
    std::ranges::sort(between.temperatures);
    advice_.push_back({fmt::format("{}: the energies at T = {:.6g} and {:.6g} overlap too little "
                                   "({:.1f}%), so the free energy ends there. "
                                   "Add T = {:.5g}, {}.",
                                   to_string(group), 1 / first->colder_beta, 1 / first->hotter_beta,
                                   100 * first->overlap, fmt::join(between.temperatures, ", "),
                                   cost_of(group, {between})),
                       {between}});
  }

  /// The three largest sizes that T_c needs: those of the study, and their doubles until they are
  /// large enough, or new ones of aspect 1 if the study's shape is the trouble.
  [[nodiscard]] static std::vector<Size> sizes_for_tc(const Scaling& scaling,
                                                      const exact::CriticalPoint& critical) {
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
  [[nodiscard]] bool has_answer_from_windows_alone(const Scaling& scaling) const {
    return !scaling.windows.empty() && is_answered(scaling.model, "amplitude") &&
           scaling.without_curves.empty() &&
           std::ranges::all_of(scaling.sizes, [&](const Size& size) {
             return points_of({scaling.model, size, scaling.algorithm}).size() == 2;
           });
  }

  void advise_on_tc(const Scaling& scaling) {
    if (scaling.sizes.size() + scaling.without_curves.size() < 2 ||
        is_answered(scaling.model, "tc") || has_answer_from_windows_alone(scaling))
      return;
    const exact::CriticalPoint critical = exact::critical_point(scaling.model);
    std::vector<Addition> additions;
    std::vector<Addition> longer;
    std::vector<std::string> words;
    for (const Size& size : sizes_for_tc(scaling, critical)) {
      const Group group{scaling.model, size, scaling.algorithm};
      const PointSpan stored = points_of(group);
      // With so many sweeps, the slopes of two curves can be told apart.
      constexpr std::int64_t least_sweeps = 10'000;
      Addition own{size, crossing_temperatures(scaling.model, critical, size), least_sweeps};
      if (!has_curve_over(group, own.temperatures.front(), own.temperatures.back())) {
        words.push_back(
            fmt::format("{} at {}", to_string(size), temperatures_text(own.temperatures)));
        additions.push_back(own);
      }
      if (stored.empty()) continue;
      Addition& again = longer.emplace_back(
          Addition{size, {}, std::max(least_sweeps, 4 * sweeps_of_each(stored[0]))});
      for (const Point& point : stored) again.temperatures.push_back(point.temperature);
    }
    const std::string obstacle = scaling.obstacle_to_tc;
    const std::string what = fmt::format("{}this study does not give Tc. {}", subject_of(scaling),
                                         obstacle.empty() ? "" : obstacle + " ");
    const Group any{scaling.model, {}, scaling.algorithm};
    if (additions.empty()) {
      advice_.push_back({fmt::format("{}Raise the sweeps to {}, {}.", what, longer.back().sweeps,
                                     cost_of(any, longer)),
                         longer, 0, false});
    } else {
      advice_.push_back(
          {fmt::format("{}Add a [[scan]] of {} sweeps for {}, {}. If the study has no [[scan]] "
                       "yet, also add an empty one to keep its points. `ising-holes plan "
                       "crossover` writes such a study.",
                       what, additions[0].sweeps, fmt::join(words, "; for "),
                       cost_of(any, additions)),
           additions, 0, false});
    }
  }

  [[nodiscard]] bool has_curve_over(const Group& group, double low, double high) const {
    const Curve* curve = curve_of(results_.curves, group);
    // The ends may be those of earlier advice, as rounded by the user.
    const double slack = 0.1 * (high - low);
    return curve != nullptr && std::ranges::any_of(curve->segments, [&](const auto& points) {
             return 1 / points.back().beta <= low + slack &&
                    1 / points.front().beta >= high - slack;
           });
  }

  void advise_on_windows(const Scaling& scaling) {
    if (scaling.windows.empty() || is_answered(scaling.model, "amplitude") ||
        is_answered(scaling.model, "tc"))
      return;
    const double tc = exact::critical_point(scaling.model).tc;
    const Window& narrowest = scaling.windows.back();
    const bool is_off_centre =
        std::abs(narrowest.centre() / tc - 1) > threshold::window_tolerance * narrowest.delta();
    const Extrapolation& limit = *std::ranges::find(scaling.extrapolations, "amplitude_by_windows",
                                                    &Extrapolation::quantity);
    // Larger and narrower windows have about the same errors at the same sweeps, and less bias.
    const double allowed = threshold::most_bias / 2 * limit.value.estimate().error;
    std::int64_t factor = is_off_centre ? 1 : 2;
    constexpr std::int64_t most_factor = 64;
    while (factor <= most_factor &&
           std::abs(exact_amplitude(scaling, tc, factor) - limit.exact) > allowed)
      factor *= 2;
    const std::string what = fmt::format(
        "{}these windows do not give the amplitude: their exact energies give {:.5g}, not {:.5g}.",
        subject_of(scaling), limit.same_sizes, limit.exact);
    if (factor > most_factor) {
      advice_.push_back(
          {what +
           " Nor would larger tori of their shape. `ising-holes plan amplitude` chooses others."});
      return;
    }
    std::vector<std::string> changes;
    if (is_off_centre) changes.push_back(fmt::format("centre them on Tc = {:.8g}", tc));
    if (factor > 1)
      changes.push_back(fmt::format("multiply their sides and divide their widths by {}", factor));
    std::vector<Addition> additions;
    for (const Window& window : scaling.windows) {
      const double delta = window.delta() / static_cast<double>(factor);
      additions.push_back(
          {{factor * window.size.strips, factor * window.size.strings, scaling.boundary},
           {tc * (1 - delta), tc * (1 + delta)},
           sweeps_of_each(points_of({scaling.model, window.size, scaling.algorithm})[0])});
    }
    advice_.push_back(
        {fmt::format("{} Instead, {}, {}. `ising-holes plan amplitude` writes such a study.", what,
                     fmt::join(changes, ", and "),
                     cost_of({scaling.model, {}, scaling.algorithm}, additions)),
         additions});
  }

  const Results& results_;
  double work_ = 0;
  std::vector<Advice> advice_;
};

}  // namespace

std::string temperatures_text(const std::vector<double>& temperatures) {
  if (temperatures.size() <= 3) return fmt::format("T = {:.6g}", fmt::join(temperatures, ", "));
  return fmt::format("{} temperatures from {:.6g} to {:.6g}", temperatures.size(),
                     temperatures.front(), temperatures.back());
}

std::vector<Advice> advise(const Results& results) { return Adviser(results).run(); }

}  // namespace ising_holes::analysis
