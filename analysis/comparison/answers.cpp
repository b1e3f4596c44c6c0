#include "analysis/comparison/answers.hpp"

#include <fmt/format.h>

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

/// Of several answers for one model and quantity, that of the least rank is the best.
std::pair<double, double> rank_of(const Answer& answer) {
  if (answer.quantity != "free_energy") return {answer.estimate.error, 0};
  return {-static_cast<double>(answer.group.geometry.spins(answer.group.size)), answer.temperature};
}

/// Visits all that the study has found, each with its reason if it cannot be an answer.
void for_each_finding(const Results& results, const std::function<void(const Answer&)>& visit) {
  for (const Scaling& scaling : results.scalings) {
    for (const Extrapolation& limit : scaling.extrapolations) {
      const ScalingQuantity& quantity = scaling_quantity(limit.quantity);
      const Group group{scaling.geometry, limit.largest, scaling.algorithm};
      visit({group, std::string(quantity.property), undefined, limit.value.estimate(), limit.exact,
             std::string(quantity.brief_method), limit.reason});
    }
  }
  std::map<Geometry, std::optional<exact::Peak>> infinite;
  for (const Curve& curve : results.curves) {
    if (!curve.rounded_peak) continue;
    const Group& group = curve.group;
    const auto solve = [&] { return exact::Solution(group.geometry).rounded_peak(); };
    const auto [known, is_new] = infinite.try_emplace(group.geometry);
    if (is_new) known->second = exact::attempt(solve).value_or(std::nullopt);
    // Without a peak of the infinite lattice, nothing can vouch for this one.
    const exact::Peak limit = known->second.value_or(exact::Peak{undefined, undefined});
    const auto offer = [&](const char* quantity, const Estimate& estimate, double own,
                           double exact) {
      visit({group, quantity, undefined, estimate, exact,
             fmt::format("reweighting on {}", to_string(group.size)),
             judge_bias(estimate, own, exact)});
    };
    const ReweightedPeak& peak = *curve.rounded_peak;
    offer("rounded_peak_temperature", peak.temperature.estimate(), peak.exact_temperature,
          limit.temperature);
    offer("rounded_peak_specific_heat", peak.height.estimate(), peak.exact_height,
          limit.specific_heat);
  }
  for (const Point& point : results.points) {
    if (!(point.free_energy.error > 0)) continue;
    visit({point.group, "free_energy", point.temperature, point.free_energy,
           point.exact.free_energy,
           fmt::format("steps from beta = 0 on {}", to_string(point.group.size))});
  }
}

}  // namespace

std::span<const AnswerQuantity> answer_table() { return answer_quantities; }

std::vector<Answer> answers_of(const Results& results) {
  std::map<std::pair<Geometry, const AnswerQuantity*>, Answer> best;
  for_each_finding(results, [&](const Answer& answer) {
    const auto* place =
        std::ranges::find(answer_quantities, answer.quantity, &AnswerQuantity::name);
    if (answer.reason != Reason::none || place == std::end(answer_quantities)) return;
    Answer& kept = best.try_emplace({answer.group.geometry, place}, answer).first->second;
    if (rank_of(answer) < rank_of(kept)) kept = answer;
  });
  std::vector<Answer> answers;
  answers.reserve(best.size());
  for (const auto& [key, answer] : best) answers.push_back(answer);
  return answers;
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
