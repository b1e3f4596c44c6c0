#include "analysis/comparison/results.hpp"

#include <algorithm>
#include <array>

#include "analysis/comparison/answers.hpp"
#include "analysis/comparison/exact_maps.hpp"
#include "analysis/comparison/exact_peaks.hpp"
#include "analysis/comparison/exact_points.hpp"
#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/comparison/verdict.hpp"
#include "analysis/comparison/warnings.hpp"
#include "analysis/numerics.hpp"
#include "analysis/quantities.hpp"

namespace ising_holes::analysis {
namespace {

/// The entries with one key, in a list that is sorted by that key. Clang 14 cannot compile
/// `std::ranges::equal_range` with GCC's library.
template <typename Entry, typename Key, typename KeyOf>
std::span<const Entry> entries_with(const std::vector<Entry>& entries, const Key& key,
                                    KeyOf key_of) {
  return {std::ranges::lower_bound(entries, key, {}, key_of),
          std::ranges::upper_bound(entries, key, {}, key_of)};
}

}  // namespace

double Point::exact_value(std::string_view quantity) const {
  const std::size_t index = quantity_index(quantity);
  return index < exact_quantities.size() ? exact_quantities[index] : undefined;
}

std::string_view name(Outcome outcome) {
  return std::array{"agree", "disagree", "inconclusive"}[static_cast<std::size_t>(outcome)];
}

ChiSquared& ChiSquared::operator+=(const ChiSquared& other) {
  value += other.value;
  degrees += other.degrees;
  return *this;
}

double ChiSquared::p_value() const {
  return degrees > 0 ? chi_squared_tail(value, static_cast<double>(degrees)) : undefined;
}

std::span<const Point> Results::points_of(const Group& group) const {
  return entries_with(points, group, &Point::group);
}

std::span<const Point> Results::points_of(const Geometry& geometry) const {
  return entries_with(points, geometry, [](const Point& point) { return point.group.geometry; });
}

bool Results::is_answered(const Geometry& geometry, std::string_view quantity) const {
  const auto own =
      entries_with(answers, geometry, [](const Answer& answer) { return answer.group.geometry; });
  return std::ranges::count(own, quantity, &Answer::quantity) > 0;
}

Results analyze(std::vector<Simulation> simulations, exact::Formula formula) {
  StudyEstimates study = estimate_study(std::move(simulations));
  Results results;
  results.formula = formula;
  results.points.resize(study.points.size());
  for (std::size_t i = 0; i < study.points.size(); ++i) {
    static_cast<PointEstimates&>(results.points[i]) = std::move(study.points[i]);
  }
  results.curves = std::move(study.curves);
  results.scalings = std::move(study.scalings);

  results.warnings = add_exact_values(results.points, formula);
  add_exact_maps(results);
  add_exact_peaks(results);

  for (Scaling& scaling : results.scalings) add_exact_limits(scaling, results);

  add_answers(results);
  add_warnings(results);
  results.verdict = judge(results.points);
  if (results.verdict.suspiciously_small)
    results.warnings.push_back({.cause = {Reason::little_scatter}});
  return results;
}

}  // namespace ising_holes::analysis
