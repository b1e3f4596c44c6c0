#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/numerics.hpp"
#include "analysis/parallel.hpp"
#include "analysis/reweighting/histogram.hpp"
#include "analysis/thresholds.hpp"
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

/// An N above this counts as large.
constexpr std::int64_t most_usual_spacing = 32;

/// A run takes within this share of the planned time. Both are processor times.
constexpr double most_time_miss = 0.3;

/// What a study took or gave, over what its plan expected.
struct Ratio {
  double value;
  std::string study;
  double scatter = 0;  ///< Of its logarithm, by chance alone.
};

struct PlanTally {
  std::int64_t refused = 0;
  std::size_t little_scatter = 0;
  Findings faults;
  Pulls pulls;
  std::vector<Ratio> planning;  ///< The time that it took, over what it may take.
  std::map<std::string, std::vector<Ratio>> times;
  std::map<std::string, std::vector<Ratio>> errors;
};

/// The logarithm of an error from n blocks has the variance 1 / (2 (n - 1)). That of c has 3 / N
/// more, since each of its N independent samples is a square, with the excess kurtosis 12.
double variance_of_log_error(const std::string& quantity, std::int64_t blocks, double samples) {
  if (blocks == 0) return 0;
  return 1 / (2 * static_cast<double>(blocks - 1)) +
         (quantity == "specific_heat" ? 3 / samples : 0);
}

/// How far the logarithm of a found error over the planned one scatters by chance. The study's
/// error has noise, and so has that of the pilot chains. Of several chains, the noisiest counts.
double scatter_of_ratio(const std::string& quantity, const analysis::Results& results,
                        const plan::DesignScan& scan, plan::Pilot& pilot) {
  const double of_curve = variance_of_log_error(quantity, analysis::reweighting_blocks, HUGE_VAL);
  if (quantity.starts_with("rounded_peak")) return std::sqrt(2 * of_curve);
  double of_pilot = 0;
  for (const double temperature : {scan.temperatures.front(), scan.temperatures.back()}) {
    const auto [blocks, samples] = pilot.measured(scan.size, temperature).basis;
    of_pilot = std::max(of_pilot, variance_of_log_error(quantity, blocks, samples));
  }
  if (quantity != "specific_heat" && quantity != "amplitude") return std::sqrt(of_pilot + of_curve);
  double of_point = 0;
  for (const analysis::Point& point : results.points) {
    of_point = std::max(of_point, variance_of_log_error(quantity, point.estimates.blocks,
                                                        point.estimates.independent_samples));
  }
  return std::sqrt(of_pilot + of_point);
}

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

/// The results, and the processor time that they took.
std::pair<analysis::Results, double> run_timed(const study::Study& study) {
  const test::Scratch folder;
  api::RunOptions options{.folder = folder / "out", .threads = 1};
  options.analysis.report = false;
  const double start = run::thread_seconds();
  api::RunResult ended = api::run_study(study, options);
  const double seconds = run::thread_seconds() - start;
  return {std::move(std::get<api::StudyResults>(ended).results), seconds};
}

/// A busy machine changes even processor times, through the caches and cores that it shares. So
/// after a miss the study is planned and run twice more, and the median counts.
double confirmed_time_ratio(const plan::PlanRequest& request, double first) {
  if (std::abs(first - 1) <= most_time_miss) return first;
  std::vector ratios{first};
  while (ratios.size() < 3) {
    try {
      const plan::PlannedStudy planned = plan::plan_study(request);
      ratios.push_back(run_timed(study::parse_study(planned.text, "plan")).second /
                       planned.cost.seconds);
    } catch (const plan::TooLittleTime&) {
      ratios.push_back(first);
    }
  }
  std::ranges::sort(ratios);
  return ratios[1];
}

void run_planned(const std::string& label, const plan::PlanRequest& request,
                 const plan::PlannedStudy& planned, PlanTally& tally, std::mutex& mutex) {
  const study::Study study = study::parse_study(planned.text, "plan");
  const auto [results, seconds] = run_timed(study);
  const double time = request.assumed_seconds_per_work
                          ? NAN
                          : confirmed_time_ratio(request, seconds / planned.cost.seconds);
  const auto& [geometry, design] = planned.designs[0];
  run::SweepTimer timer(1);
  plan::Pilot pilot(geometry, timer, run::memory_available());

  const std::scoped_lock lock(mutex);
  const bool has_large_n = !geometry.pattern() && geometry.cell_columns() > most_usual_spacing;
  tally.times[has_large_n ? "time for a large N" : "time"].push_back({time, label});
  // One warning is a test that correct studies fail at a known rate, and is held to that rate.
  auto warnings = results.warnings;
  tally.little_scatter += std::erase_if(warnings, [](const analysis::Warning& warning) {
    return warning.cause.reason == analysis::Reason::little_scatter;
  });
  for (const std::string& warning : report::warning_texts(warnings))
    tally.faults.push_back({fmt::format("{}: {}", label, warning), false});
  for (const plan::Expectation& expected : design.expected) {
    const double ratio = found_error(results, design, expected.quantity) / expected.error;
    const double scatter = scatter_of_ratio(expected.quantity, results, design.scans[0], pilot);
    if (std::isnan(ratio)) {
      tally.faults.push_back({label + ": no answer for " + expected.quantity, false});
      continue;
    }
    tally.errors["error of " + expected.quantity + kind_of(geometry)].push_back(
        {ratio, label, scatter});
  }
  for (const analysis::Answer& answer : results.answers)
    tally.pulls.add(answer.estimate, answer.exact);
}

/// A refusal is true if the time that it names gives a plan.
void try_question(plan::PlanRequest request, PlanTally& tally, std::mutex& mutex) {
  const std::string label =
      fmt::format("{} of {}", request.question->name, to_string(request.geometries[0]));
  for (const bool is_second_try : {false, true}) {
    const double start = run::thread_seconds();
    const auto note_planning = [&] {
      const double share = (run::thread_seconds() - start) / std::max(3.0, request.seconds / 10);
      const std::scoped_lock lock(mutex);
      tally.planning.push_back({share, label});
    };
    try {
      const plan::PlannedStudy planned = plan::plan_study(request);
      note_planning();
      if (request.seconds <= patient_seconds) run_planned(label, request, planned, tally, mutex);
      return;
    } catch (const plan::TooLittleTime& refusal) {
      note_planning();
      const std::scoped_lock lock(mutex);
      if (is_second_try) tally.faults.push_back({label + ": " + refusal.what(), false});
      tally.refused += is_second_try ? 0 : 1;
      request.seconds = refusal.seconds_needed;
      if (request.seconds > 30 * 86'400) return;
    }
  }
}

/// Every fifth has a large N, up to 1000.
Geometry random_model(Draws& draw) {
  const auto between = [&](double least, double most) {
    return static_cast<std::int64_t>(draw.logarithmic(least, most + 1));
  };
  const std::int64_t spacing =
      draw.seed % 5 == 4 ? between(most_usual_spacing + 1, 1000) : between(1, most_usual_spacing);
  return Model{spacing, between(1, 13) - 1, between(1, 12), 1,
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

double median_of(std::vector<Ratio> ratios) {
  std::ranges::sort(ratios, {}, &Ratio::value);
  return std::sqrt(ratios[ratios.size() / 2].value * ratios[(ratios.size() - 1) / 2].value);
}

std::string summary_of(const std::string& label, const std::vector<Ratio>& ratios) {
  const auto [least, most] = std::ranges::minmax(ratios, {}, &Ratio::value);
  return fmt::format("{:<58}{:>6} ratios: {:.2f} to {:.2f}, median {:.2f}",
                     label + ", over the plan's", ratios.size(), least.value, most.value,
                     median_of(ratios));
}

Finding miss_of(const Ratio& ratio) {
  return {fmt::format("  {:.2f} for {}", ratio.value, ratio.study), false};
}

void judge_errors(const PlanTally& tally, Findings& findings) {
  double all = 0;
  for (const auto& [label, ratios] : tally.errors) all += static_cast<double>(ratios.size());
  for (const auto& [label, ratios] : tally.errors) {
    // The plans may be off by what a single study cannot tell from chance, which is one scatter.
    // The median of n normal values has the error 1.25 / sqrt(n).
    const auto count = static_cast<double>(ratios.size());
    double scatter = 0;
    for (const Ratio& ratio : ratios) scatter += ratio.scatter / count;
    findings.push_back(
        {summary_of(label, ratios),
         std::abs(std::log(median_of(ratios))) <= scatter * (1 + 3 * 1.25 / std::sqrt(count))});
    for (const Ratio& ratio : ratios) {
      // Chance puts one of all the ratios this far out once in 1000 calibrations.
      const double deviation = std::log(ratio.value) / ratio.scatter;
      if (all * analysis::chi_squared_tail(deviation * deviation, 1) < 1e-3)
        findings.push_back(miss_of(ratio));
    }
  }
}

void judge_times(const PlanTally& tally, Findings& findings) {
  for (const auto& [label, ratios] : tally.times) {
    findings.push_back(
        {summary_of(label, ratios), std::abs(median_of(ratios) - 1) <= most_time_miss / 2});
    for (const Ratio& ratio : ratios) {
      if (std::abs(ratio.value - 1) > most_time_miss) findings.push_back(miss_of(ratio));
    }
  }
  const Ratio slowest = std::ranges::max(tally.planning, {}, &Ratio::value);
  findings.push_back({fmt::format("the slowest planning took {:.2f} of its limit, for {}",
                                  slowest.value, slowest.study),
                      slowest.value <= 1});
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
  std::int64_t answered = 0;
  for (const auto& [label, ratios] : tally.times) answered += std::ssize(ratios);
  findings.push_back(
      share_finding("questions that were run", answered, static_cast<std::int64_t>(count), 0.5));
  findings.push_back(rate_finding("studies with a suspiciously small chi^2",
                                  static_cast<std::int64_t>(tally.little_scatter), answered,
                                  analysis::threshold::false_alarm_rate));
  findings.push_back({fmt::format("{:<58}{:>6} of {}", "questions that were refused at first",
                                  tally.refused, count)});
  findings.push_back(
      tally.pulls.finding("all answers", {.mean = 0.2, .least_width = 0.85, .most_width = 1.15}));
  judge_errors(tally, findings);
  if (with_times) judge_times(tally, findings);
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
