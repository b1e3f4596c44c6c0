#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/parallel.hpp"
#include "app/api/plan.hpp"
#include "app/api/run.hpp"
#include "app/report/tables/reasons.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::calibration {
namespace {

/// Each study gets this long on one thread, or as long as its refusal asks for, up to the second.
constexpr double asked_seconds = 2.5;
constexpr double patient_seconds = 9;

/// The scatter of the logarithm of a found error over the planned one. An error from 32 blocks is
/// good to 1 / sqrt(2 * 31). The study's error has that noise, and so has the pilot's.
const double scatter_of_error = std::sqrt(2.0 / (2 * 31));
/// A run takes within this share of the planned time, on an idle machine.
constexpr double most_time_miss = 0.3;
/// Of 500 normal values, one is this far out once in 1000 calibrations.
constexpr double most_deviations = 4.75;
/// Chance aside, the typical error and time are within this factor of the plan's.
constexpr double most_misjudgement = 1.2;

struct PlanTally {
  std::int64_t refused = 0;
  std::int64_t answered = 0;
  Findings faults;
  Pulls pulls;
  /// Of what a study took or gave to what its plan expected, each with the study's label.
  std::map<std::string, std::vector<std::pair<double, std::string>>> ratios;
};

/// The error that the study found for a quantity of its plan.
double found_error(const analysis::Results& results, const plan::Design& design,
                   const std::string& quantity) {
  const auto answer = std::ranges::find(results.answers, quantity, &analysis::Answer::quantity);
  std::vector<double> errors;
  if (answer != results.answers.end()) errors.push_back(answer->estimate.error);
  for (const analysis::Point& point : results.points) {
    if (quantity == "specific_heat" && point.group.size == design.scans[0].size)
      errors.push_back(point.estimates.specific_heat.error);
  }
  for (const analysis::ScaledPoint& point : results.collapse.points) {
    if (quantity == "scaled_energy") errors.push_back(point.energy.estimate.error);
  }
  std::ranges::sort(errors);
  return errors.empty() ? NAN : errors[errors.size() / 2];
}

void run_planned(const std::string& label, const plan::PlannedStudy& planned, PlanTally& tally,
                 std::mutex& mutex) {
  const test::Scratch folder;
  api::RunOptions options{.folder = folder / "out", .threads = 1};
  options.analysis.report = false;
  const double start = run::thread_seconds();
  const api::RunResult ended = api::run_study(study::parse_study(planned.text, "plan"), options);
  const double seconds = run::thread_seconds() - start;
  const analysis::Results& results = std::get<api::StudyResults>(ended).results;

  const std::scoped_lock lock(mutex);
  ++tally.answered;
  tally.ratios["time"].emplace_back(seconds / planned.cost.seconds, label);
  for (const std::string& warning : report::warning_texts(results.warnings))
    tally.faults.push_back({fmt::format("{}: {}", label, warning), false});
  const plan::Design& design = planned.designs[0].design;
  for (const plan::Expectation& expected : design.expected) {
    const double ratio = found_error(results, design, expected.quantity) / expected.error;
    if (std::isnan(ratio))
      tally.faults.push_back({label + ": no answer for " + expected.quantity, false});
    if (!std::isnan(ratio))
      tally.ratios["error of " + expected.quantity + kind_of(planned.designs[0].geometry)]
          .emplace_back(ratio, label);
  }
  for (const analysis::Answer& answer : results.answers)
    tally.pulls.add(answer.estimate, answer.exact);
}

/// A refusal is true if the time that it names gives a plan.
void try_question(plan::PlanRequest request, PlanTally& tally, std::mutex& mutex) {
  const std::string label =
      fmt::format("{} of {}", request.question->name, to_string(request.geometries[0]));
  for (const bool is_second_try : {false, true}) {
    try {
      const plan::PlannedStudy planned = plan::plan_study(request);
      if (request.seconds <= patient_seconds) run_planned(label, planned, tally, mutex);
      return;
    } catch (const plan::TooLittleTime& refusal) {
      const std::scoped_lock lock(mutex);
      if (is_second_try) tally.faults.push_back({label + ": " + refusal.what(), false});
      tally.refused += is_second_try ? 0 : 1;
      request.seconds = refusal.seconds_needed;
      if (request.seconds > 30 * 86'400) return;
    }
  }
}

Geometry random_model(Draws& draw) {
  const auto up_to = [&](double most) {
    return static_cast<std::int64_t>(draw.logarithmic(1, most + 1));
  };
  return Model{up_to(32), up_to(13) - 1, up_to(12), 1,
               study::round_to_digits(draw.logarithmic(0.1, 10), 2)};
}

/// Of every four, the third is sheared and the fourth has no transition.
Geometry random_drawn_model(Draws& draw) {
  for (;;) {
    if (draw.seed % 4 < 2) return random_cell_with_tc(draw, 5, true);
    const Geometry geometry = with_random_couplings(draw, draw.cell(5), 2);
    const auto critical = exact::Solution(geometry).critical();
    if (draw.seed % 4 == 3
            ? !critical
            : critical && critical->skew != 0 && !analysis::is_too_sheared(*critical))
      return geometry;
  }
}

Findings plans_for(double models, Geometry (*model)(Draws&), bool with_times) {
  PlanTally tally;
  std::mutex mutex;
  std::vector<plan::PlanRequest> requests;
  for (std::uint64_t seed = 0; seed < static_cast<std::uint64_t>(models); ++seed) {
    Draws draw(seed);
    const Geometry geometry = model(draw);
    for (const plan::Question& question : plan::questions()) {
      if (question.needs_spike && !geometry.has_transition()) continue;
      if (question.name == "collapse" && exact::Solution(geometry).critical().required().skew != 0)
        continue;
      requests.push_back({&question, {geometry}, asked_seconds, 1, false});
      if (!with_times) requests.back().assumed_seconds_per_work = 1.5e-9;
    }
  }
  const std::size_t count = requests.size();
  analysis::parallel_for(count, [&](std::size_t i) { try_question(requests[i], tally, mutex); });
  Findings findings = tally.faults;
  findings.push_back(share_finding("questions that were run", tally.answered,
                                   static_cast<std::int64_t>(count), 0.5));
  findings.push_back({fmt::format("{:<58}{:>6} of {}", "questions that were refused at first",
                                  tally.refused, count)});
  findings.push_back(
      tally.pulls.finding("all answers", {.mean = 0.2, .least_width = 0.85, .most_width = 1.15}));
  for (auto& [label, ratios] : tally.ratios) {
    if (label == "time" && !with_times) continue;
    std::ranges::sort(ratios);
    const double median = ratios[ratios.size() / 2].first;
    // The median of n normal values has the error 1.25 / sqrt(n).
    const double most_offset =
        std::log(most_misjudgement) +
        3 * 1.25 * scatter_of_error / std::sqrt(static_cast<double>(ratios.size()));
    findings.push_back({fmt::format("{:<58}{:>6} ratios: {:.2f} to {:.2f}, median {:.2f}",
                                    label + ", over the plan's", ratios.size(),
                                    ratios.front().first, ratios.back().first, median),
                        std::abs(std::log(median)) <= most_offset});
    for (const auto& [ratio, study] : ratios) {
      if (label == "time" ? std::abs(ratio - 1) > most_time_miss
                          : std::abs(std::log(ratio)) > most_deviations * scatter_of_error)
        findings.push_back({fmt::format("  {:.2f} for {}", ratio, study), false});
    }
  }
  return findings;
}

}  // namespace

Findings plans(double effort, bool with_times) {
  return plans_for(40 * effort, random_model, with_times);
}

Findings cell_plans(double effort, bool with_times) {
  return plans_for(20 * effort, random_drawn_model, with_times);
}

}  // namespace ising_holes::calibration
