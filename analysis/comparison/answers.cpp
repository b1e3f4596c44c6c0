#include "analysis/comparison/answers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/scaling/scaling_table.hpp"
#include "analysis/thresholds.hpp"
#include "exact/lattice_solution.hpp"

namespace ising_holes::analysis {
namespace {

constexpr AnswerQuantity answer_quantities[]{{"tc", "Tc"},
                                             {"nu", "nu"},
                                             {"gamma_over_nu", "gamma/nu"},
                                             {"amplitude", "amplitude A"},
                                             {"rounded_peak_temperature", "rounded peak T"},
                                             {"rounded_peak_specific_heat", "rounded peak c"},
                                             {"free_energy", "free energy"}};

class BestAnswers {
 public:
  /// Of several answers for one model and quantity, that of the least `rank` is kept.
  void offer(const Answer& answer, std::pair<double, double> rank) {
    const auto* place =
        std::ranges::find(answer_quantities, answer.quantity, &AnswerQuantity::name);
    if (place == std::end(answer_quantities)) return;
    const auto [kept, is_first] = best_.try_emplace({answer.group.geometry, place}, rank, answer);
    if (!is_first && rank < kept->second.first) kept->second = {rank, answer};
  }
  void offer(const Answer& answer) { offer(answer, {answer.estimate.error, 0}); }

  [[nodiscard]] std::vector<Answer> list() const {
    std::vector<Answer> answers;
    answers.reserve(best_.size());
    for (const auto& [key, ranked] : best_) answers.push_back(ranked.second);
    return answers;
  }

 private:
  std::map<std::pair<Geometry, const AnswerQuantity*>, std::pair<std::pair<double, double>, Answer>>
      best_;
};

/// A lattice's rounded peak stands for the infinite one's if their exact values are close enough.
void offer_rounded_peak(const Group& group, const ReweightedPeak& peak, const exact::Peak& infinite,
                        BestAnswers& best) {
  const auto offer = [&](const char* quantity, const Resampled& value, double own, double exact) {
    const Estimate estimate = value.estimate();
    if (!(std::abs(own - exact) <= threshold::most_bias * estimate.error)) return;
    best.offer({group, quantity, undefined, estimate, exact,
                fmt::format("reweighting on {}", to_string(group.size))});
  };
  offer("rounded_peak_temperature", peak.temperature, peak.exact_temperature, infinite.temperature);
  offer("rounded_peak_specific_heat", peak.height, peak.exact_height, infinite.specific_heat);
}

}  // namespace

std::span<const AnswerQuantity> answer_table() { return answer_quantities; }

std::vector<Answer> answers_of(const Results& results) {
  BestAnswers best;
  for (const Scaling& scaling : results.scalings) {
    for (const Extrapolation& limit : scaling.extrapolations) {
      const ScalingQuantity& quantity = scaling_quantity(limit.quantity);
      if (!limit.reliable) continue;
      best.offer({{scaling.geometry, limit.largest, scaling.algorithm},
                  std::string(quantity.property),
                  undefined,
                  limit.value.estimate(),
                  limit.exact,
                  std::string(quantity.brief_method)});
    }
  }
  std::map<Geometry, std::optional<exact::Peak>> infinite;
  for (const Curve& curve : results.curves) {
    if (!curve.rounded_peak) continue;
    const auto [known, is_new] = infinite.try_emplace(curve.group.geometry);
    std::optional<exact::Peak>& peak = known->second;
    try {
      if (is_new) peak = exact::Solution(curve.group.geometry).rounded_peak();
    } catch (const exact::AccuracyError&) {
      continue;  // Nothing can then vouch for this lattice.
    }
    if (peak) offer_rounded_peak(curve.group, *curve.rounded_peak, *peak, best);
  }
  for (const Point& point : results.points) {
    if (!(point.free_energy.error > 0)) continue;
    const auto spins = static_cast<double>(point.group.geometry.spins(point.group.size));
    best.offer(
        {point.group, "free_energy", point.temperature, point.free_energy, point.exact.free_energy,
         fmt::format("steps from beta = 0 on {}", to_string(point.group.size))},
        {-spins, -point.beta});
  }
  return best.list();
}

}  // namespace ising_holes::analysis
