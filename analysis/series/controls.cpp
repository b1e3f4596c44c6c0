#include "analysis/series/controls.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// A short chain can afford only a few controls, so those that take most from the variances of e, c
/// and the magnetization come first. Any that are not listed come last.
constexpr std::array<std::string_view, 26> controls_by_use{"energy",
                                                           "horizontal_bonds",
                                                           "vertical_bonds",
                                                           "plaquettes",
                                                           "whole_strings",
                                                           "energy_squared",
                                                           "flips_single_4",
                                                           "flips_single_4_times_energy",
                                                           "bonds_times_energy",
                                                           "bonds_squared",
                                                           "plaquettes_times_energy",
                                                           "abs_magnetization",
                                                           "magnetization_squared",
                                                           "flips_single_3",
                                                           "flips_strings",
                                                           "flips_pair_6",
                                                           "flips_single_3_times_energy",
                                                           "magnetization_fourth",
                                                           "flips_single_2",
                                                           "flips_pair_4",
                                                           "flips_pair_5",
                                                           "flips_strings_times_energy",
                                                           "flips_pair_6_times_energy",
                                                           "flips_single_2_times_energy",
                                                           "flips_pair_4_times_energy",
                                                           "flips_pair_5_times_energy"};

/// In how many segments a series of mean zero fluctuates. The ratio is a third of them all for a
/// normal variable, and k if k of them hold all of it.
double active_segments(const std::vector<StretchSum>& sums) {
  double squares = 0;
  double fourths = 0;
  for (const StretchSum& own : sums) {
    squares += own.sum * own.sum;
    fourths += (own.sum * own.sum) * (own.sum * own.sum);
  }
  return squares * squares / fourths;
}

/// The independent events behind the class of a control variate of flips. If its excited sets never
/// turn up, such a control is far from zero throughout, and its own series cannot tell that from a
/// fault. The expected number is used, so that the choice does not depend on that chance.
double flip_events(const Samples& samples, const Selection& selection, std::string_view name,
                   std::span<const Segment> segments) {
  const std::string series =
      std::string(series_name::flip_events_prefix).append(series_name::class_of_flips(name));
  double events = 0;
  for (const StretchSum& own : sum_stretches(samples, series, segments)) events += own.sum;
  return events / (2 * selection.tau);
}

}  // namespace

Resampled mean_of_stretches(const Jackknife& jackknife, const std::vector<StretchSum>& sums) {
  Jackknife::Totals totals;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    jackknife.add(totals, i, std::array{sums[i].sum, sums[i].count});
  }
  const std::vector<Resampled> means = jackknife.means(std::move(totals));
  return means[0] / means[1];
}

std::vector<std::string> measure_controls(const Samples& samples, const Selection& selection,
                                          Controls& controls) {
  const std::vector<std::string> names = stretch_series(samples, series_name::control_prefix);
  if (names.empty()) return {};
  Selection plain = selection;
  auto blocks = static_cast<double>(most_blocks);
  if (std::ranges::any_of(names, series_name::is_of_flips)) {
    double length = 0;
    for (const Segment& segment : selection.segments(samples)) length += segment.length();
    blocks = std::clamp(length / (threshold::taus_per_fit_block * selection.tau),
                        2.0 * least_blocks, blocks);
  } else {
    plain.tau = 0.5;  // The values of different sweeps are then uncorrelated.
  }
  const Jackknife jackknife(samples, plain, static_cast<std::size_t>(blocks));
  const std::vector<Segment>& segments = jackknife.segments();
  const double least_to_use =
      std::min(threshold::least_active_stretches,
               threshold::least_active_share * static_cast<double>(segments.size()));
  std::vector<Resampled> means;
  std::vector<std::string> usable;
  for (const std::string& name : names) {
    if (series_name::is_of_flips(name) &&
        !(flip_events(samples, selection, name, segments) >= threshold::tested_events))
      continue;
    const std::vector<StretchSum> sums = selection.control_sums(samples, name, segments);
    const double active = active_segments(sums);
    if (active > least_to_use) usable.push_back(name);
    if (!(active > threshold::least_active_stretches)) continue;
    controls.names.push_back(name);
    means.push_back(mean_of_stretches(jackknife, sums));
  }
  controls.means = estimates_of(means);
  controls.errors = correlations_of(means, *jackknife.source());
  std::ranges::stable_sort(usable, {}, [](std::string_view name) {
    return std::ranges::find(controls_by_use, name.substr(series_name::control_prefix.size()));
  });
  return usable;
}

Selection with_regression(const Samples& samples, Selection selection,
                          std::vector<std::string> usable, double length) {
  const double longest = threshold::taus_per_fit_block * selection.tau;
  const double block = std::clamp(length / threshold::wanted_fit_blocks, longest / 2, longest);
  selection.segments_per_fit_block = static_cast<std::size_t>(
      std::ceil(std::floor(block) / static_cast<double>(selection.segment_length)));
  const std::size_t fit_blocks =
      selection.segments(samples).size() / selection.segments_per_fit_block;
  usable.resize(
      std::min(usable.size(), static_cast<std::size_t>(static_cast<double>(fit_blocks) /
                                                       threshold::fit_blocks_per_control)));
  selection.controls = std::move(usable);
  return selection;
}

bool predicts_strings(const Selection& selection) {
  return std::ranges::count(
             selection.controls,
             std::string(series_name::flips_prefix).append(series_name::class_of_strings)) > 0;
}

bool flips_leave_too_little(const Selection& selection, const Means& means, double length) {
  if (std::ranges::none_of(selection.controls, series_name::is_of_flips)) return false;
  const auto one_event_shifts = [&](const Resampled& mean, double by_event) {
    return by_event / length > threshold::most_shift_by_event * std::sqrt(covariance(mean, mean));
  };
  const Counts counts = means.geometry.counts(means.size);
  // widen_for_predicted_strings allows for what the control of the strings leaves.
  const std::array bonds{counts.horizontal_bonds, counts.strip_bonds,
                         predicts_strings(selection) ? 0 : counts.string_bonds};
  for (std::size_t k = 0; k < bonds.size(); ++k) {
    // Up to half the bonds of such an excitation are of one kind.
    const double of_kind = threshold::bonds_of_unpredicted_flip * means.geometry.couplings()[k];
    if (bonds[k] > 0 && one_event_shifts(means.kind_energy[k], of_kind)) return true;
  }
  const double event =
      threshold::bonds_of_unpredicted_flip * 2 * means.geometry.coupling_range().second;
  return one_event_shifts(means.energy, event) ||
         one_event_shifts(means.energy_variance, event * event);
}

}  // namespace ising_holes::analysis
