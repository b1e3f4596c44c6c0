#include "analysis/comparison/answers.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/comparison/exact_budget.hpp"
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

/// An estimate that may become an answer. Of several for one model and quantity, the one with the
/// least rank is the best.
struct Offer {
  Answer answer;
  Caution against{};  ///< Why its error does not hold, if it does not.
  std::pair<double, double> rank{answer.estimate.error > 0 ? answer.estimate.error : HUGE_VAL, 0};
};

Caution caution_against(const Extrapolation& limit, const Scaling& scaling) {
  if (limit.is_reliable()) return {};
  // Windows that are biased may be so only for want of those that were lost.
  const bool lacks_windows = limit.quantity == "amplitude_by_windows" &&
                             limit.reason == Reason::biased && !scaling.lost_windows.empty();
  const Reason reason = lacks_windows ? Reason::windows_lost : limit.reason;
  const bool names_quantity = reason == Reason::biased || reason == Reason::unchecked;
  for (const Caution& caution : scaling.cautions) {
    if (caution.reason == reason && (!names_quantity || caution.subject == limit.quantity))
      return caution;
  }
  return {.reason = Reason::limit_without_error, .subject = limit.quantity, .cause = limit.reason};
}

void offer_limits(const Scaling& scaling, std::vector<Offer>& offers) {
  for (const Extrapolation& limit : scaling.extrapolations) {
    const ScalingQuantity& quantity = scaling_quantity(limit.quantity);
    const Answer answer{{scaling.geometry, limit.largest, scaling.algorithm},
                        std::string(quantity.property),
                        undefined,
                        limit.value.estimate(),
                        limit.exact,
                        std::string(quantity.brief_method)};
    offers.push_back({answer, caution_against(limit, scaling)});
  }
}

/// The maximum that is the rounded peak, or else one that may be, or null.
const ReweightedPeak* rounded_peak_of(const Curve& curve) {
  auto found = std::ranges::find(curve.maxima, PeakKind::rounded, &ReweightedPeak::kind);
  if (found == curve.maxima.end()) {
    found = std::ranges::find_if(curve.maxima, [](const ReweightedPeak& peak) {
      return peak.kind == PeakKind::unknown && !peak.is_critical;
    });
  }
  return found != curve.maxima.end() ? &*found : nullptr;
}

/// That of the infinite lattice, which is undefined if it has none.
exact::Attempt<exact::Peak> infinite_rounded_peak(const Results& results,
                                                  const Geometry& geometry) {
  return exact::attempt([&] {
    return solution_for(results, geometry, values_per_search)
        .rounded_peak()
        .value_or(exact::Peak{undefined, undefined});
  });
}

void offer_rounded_peak(const Curve& curve, const ReweightedPeak& peak,
                        const std::optional<exact::Peak>& infinite, std::vector<Offer>& offers) {
  const Group& group = curve.group;
  const exact::Peak limit = infinite.value_or(exact::Peak{undefined, undefined});
  const auto maxima = std::ranges::count(curve.maxima, PeakKind::rounded, &ReweightedPeak::kind);
  const auto offer = [&](const char* quantity, const Estimate& estimate, double own, double exact) {
    Caution against;
    if (group.size.boundary != Boundary::periodic) {
      against = {Reason::peak_needs_torus};
    } else if (maxima == 0 || !infinite) {
      against = {Reason::unmatched_peak, {}, {group.size}, {peak.temperature.value()}};
    } else if (maxima > 1) {
      against = {Reason::split_peak, {}, {group.size}};
    } else if (std::isnan(exact)) {
      against = {Reason::no_rounded_peak, {}, {group.size}};
    } else if (judge_bias(estimate, own, exact) != Reason::none) {
      against = {
          Reason::small_for_rounded_peak,
          {},
          {group.size},
          {peak.exact_height, peak.exact_temperature, limit.specific_heat, limit.temperature}};
    }
    const std::string method = "reweighting on " + to_string(group.size);
    offers.push_back({{group, quantity, undefined, estimate, exact, method}, against});
  };
  offer("rounded_peak_temperature", peak.temperature.estimate(), peak.exact_temperature,
        limit.temperature);
  offer("rounded_peak_specific_heat", peak.height.estimate(), peak.exact_height,
        limit.specific_heat);
}

std::vector<Offer> offers_of(const Results& results) {
  std::vector<Offer> offers;
  for (const Scaling& scaling : results.scalings) offer_limits(scaling, offers);
  std::map<Geometry, exact::Attempt<exact::Peak>> infinite;
  for (const Curve& curve : results.curves) {
    const ReweightedPeak* peak = rounded_peak_of(curve);
    if (peak == nullptr) continue;
    const auto [limit, is_new] = infinite.try_emplace(curve.group.geometry);
    if (is_new) limit->second = infinite_rounded_peak(results, curve.group.geometry);
    offer_rounded_peak(curve, *peak, limit->second, offers);
  }
  for (const Point& point : results.points) {
    if (!(point.free_energy.error > 0)) continue;
    const Size& size = point.group.size;
    const Answer answer{
        point.group,       "free_energy",           point.temperature,
        point.free_energy, point.exact.free_energy, "steps from beta = 0 on " + to_string(size)};
    offers.push_back({answer, {}, {-point.group.geometry.spins(size), point.temperature}});
  }
  return offers;
}

}  // namespace

std::span<const AnswerQuantity> answer_table() { return answer_quantities; }

void add_answers(Results& results) {
  const auto order = [](const Offer& offer) {
    return std::pair(offer.against.reason != Reason::none, offer.rank);
  };
  std::map<std::pair<Geometry, const AnswerQuantity*>, Offer> best;
  for (const Offer& offer : offers_of(results)) {
    const auto* place =
        std::ranges::find(answer_quantities, offer.answer.quantity, &AnswerQuantity::name);
    if (place == std::end(answer_quantities)) continue;
    Offer& kept = best.try_emplace({offer.answer.group.geometry, place}, offer).first->second;
    if (order(offer) < order(kept)) kept = offer;
  }
  for (const auto& [key, offer] : best) {
    if (offer.against.reason == Reason::none) {
      results.answers.push_back(offer.answer);
    } else {
      results.withheld.push_back({offer.answer.group, offer.answer.quantity, offer.against});
    }
  }
}

std::string_view answer_label(std::string_view quantity, std::string_view otherwise) {
  const auto* found = std::ranges::find(answer_quantities, quantity, &AnswerQuantity::name);
  return found != std::end(answer_quantities) ? found->label : otherwise;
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
