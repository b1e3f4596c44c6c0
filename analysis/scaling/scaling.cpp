#include "analysis/scaling/scaling.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/scaling/crossings.hpp"
#include "analysis/scaling/extrapolation.hpp"
#include "analysis/scaling/windows.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

/// The groups with curves that are shaped like the largest, by rising size. Cautions name the
/// others that a user would expect among them.
Groups groups_to_cross(std::span<const ReweightedGroup> all, Scaling& scaling) {
  const auto has_curve = [](const ReweightedGroup* group) { return !group->densities.empty(); };
  // Two temperatures may be a window. Among windows they are meant to cross only if both are near
  // T_c, and elsewhere if they overlap or other sizes cross.
  const bool some_cross = std::ranges::count_if(all, has_curve, [](auto& own) { return &own; }) > 1;
  const auto is_meant = [&](const ReweightedGroup& group) {
    if (group.points.size() != 2) return group.points.size() > 2;
    if (!scaling.has_windows()) return has_curve(&group) || some_cross;
    return has_curve(&group) &&
           group.points.back().estimates.binder.value > threshold::least_spike_binder;
  };
  Groups meant;
  for (const ReweightedGroup& group : all) {
    if (is_meant(group)) meant.push_back(&group);
  }
  if (meant.empty()) return {};
  std::ranges::stable_sort(meant, {}, [](const auto* group) { return length_of(group->size()); });
  const auto last_curve = std::find_if(meant.rbegin(), meant.rend(), has_curve);
  const Size largest = (last_curve != meant.rend() ? *last_curve : meant.back())->size();
  Caution others{Reason::other_shape, {}, {largest}};
  std::erase_if(meant, [&](const ReweightedGroup* group) {
    if (have_one_shape(group->size(), largest)) return false;
    others.sizes.push_back(group->size());
    return true;
  });
  if (meant.size() < 2) return {};
  if (others.sizes.size() > 1) scaling.cautions.push_back(others);
  for (const ReweightedGroup* group : meant) {
    (has_curve(group) ? scaling.sizes : scaling.without_curves).push_back(group->size());
    if (has_curve(group)) continue;
    const Reason reason =
        group->curve.gaps.empty() ? Reason::few_temperatures : Reason::little_overlap;
    scaling.cautions.push_back({.reason = reason, .sizes = {group->size()}, .withholds_tc = true});
  }
  std::erase_if(meant, std::not_fn(has_curve));
  return meant;
}

}  // namespace

bool have_one_shape(const Size& a, const Size& b) {
  const auto shape = [](const Size& size) {
    return std::log(static_cast<double>(size.strips) / static_cast<double>(size.strings));
  };
  return std::abs(shape(a) - shape(b)) < threshold::shape_tolerance;
}

std::optional<Scaling> finite_size_scaling(std::span<const ReweightedGroup> all) {
  const Group& any = all.front().curve.group;
  if (!any.geometry.has_transition()) return std::nullopt;
  Scaling scaling{any.geometry, any.algorithm, any.size.boundary};
  add_amplitude_by_windows(all, scaling);
  const Groups groups = groups_to_cross(all, scaling);
  if (groups.size() >= 2) add_extrapolations(groups, scaling);
  if (scaling.extrapolations.empty() && scaling.cautions.empty()) return std::nullopt;
  return scaling;
}

}  // namespace ising_holes::analysis
