#include "analysis/comparison/answers.hpp"

#include <algorithm>
#include <map>

#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/scaling/scaling_table.hpp"

namespace ising_holes::analysis {
namespace {

constexpr AnswerQuantity answer_quantities[]{{"tc", "Tc"},
                                             {"nu", "nu"},
                                             {"gamma_over_nu", "gamma/nu"},
                                             {"amplitude", "amplitude A"},
                                             {"rounded_peak_temperature", "rounded peak T"},
                                             {"rounded_peak_specific_heat", "rounded peak c"},
                                             {"free_energy", "free energy"}};

}  // namespace

std::span<const AnswerQuantity> answer_table() { return answer_quantities; }

std::vector<Answer> answers_of(const Results& results) {
  // Of several answers for one model and quantity, that of the least rank is the best.
  using Rank = std::pair<double, double>;
  std::map<std::pair<Geometry, const AnswerQuantity*>, std::pair<Rank, Answer>> best;
  const auto offer = [&](const Answer& answer, Reason reason, std::optional<Rank> rank = {}) {
    const auto* place =
        std::ranges::find(answer_quantities, answer.quantity, &AnswerQuantity::name);
    if (reason != Reason::none || place == std::end(answer_quantities)) return;
    const std::pair ranked(rank.value_or(Rank(answer.estimate.error, 0)), answer);
    auto& kept = best.try_emplace({answer.group.geometry, place}, ranked).first->second;
    if (ranked.first < kept.first) kept = ranked;
  };
  for (const Scaling& scaling : results.scalings) {
    for (const Extrapolation& limit : scaling.extrapolations) {
      const ScalingQuantity& quantity = scaling_quantity(limit.quantity);
      offer({{scaling.geometry, limit.largest, scaling.algorithm},
             std::string(quantity.property),
             undefined,
             limit.value.estimate(),
             limit.exact,
             std::string(quantity.brief_method)},
            limit.reason);
    }
  }
  std::map<Geometry, exact::Peak> infinite;
  for (const Curve& curve : results.curves) {
    if (!curve.rounded_peak) continue;
    const Group& group = curve.group;
    const auto [limit, is_new] = infinite.try_emplace(group.geometry);
    if (is_new) limit->second = exact::Solution(group.geometry).rounded_peak_or_nan();
    const auto offer_peak = [&](const char* quantity, const Estimate& estimate, double own,
                                double exact) {
      offer(
          {group, quantity, undefined, estimate, exact, "reweighting on " + to_string(group.size)},
          judge_bias(estimate, own, exact));
    };
    const ReweightedPeak& peak = *curve.rounded_peak;
    offer_peak("rounded_peak_temperature", peak.temperature.estimate(), peak.exact_temperature,
               limit->second.temperature);
    offer_peak("rounded_peak_specific_heat", peak.height.estimate(), peak.exact_height,
               limit->second.specific_heat);
  }
  for (const Point& point : results.points) {
    if (!(point.free_energy.error > 0)) continue;
    const Size& size = point.group.size;
    offer({point.group, "free_energy", point.temperature, point.free_energy,
           point.exact.free_energy, "steps from beta = 0 on " + to_string(size)},
          Reason::none, Rank(-point.group.geometry.spins(size), point.temperature));
  }
  std::vector<Answer> answers;
  answers.reserve(best.size());
  for (const auto& [key, ranked] : best) answers.push_back(ranked.second);
  return answers;
}

std::string_view answer_label(std::string_view quantity) {
  const auto* found = std::ranges::find(answer_quantities, quantity, &AnswerQuantity::name);
  return found != std::end(answer_quantities) ? found->label : "c at a typical point";
}

std::vector<Geometry> models_with(std::span<const Answer> answers) {
  std::vector<Geometry> geometries;
  for (const Answer& answer : answers) {
    if (geometries.empty() || geometries.back() != answer.group.geometry)
      geometries.push_back(answer.group.geometry);
  }
  return geometries;
}

}  // namespace ising_holes::analysis
