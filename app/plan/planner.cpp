#include "app/plan/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <numeric>

#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/thresholds.hpp"
#include "app/run/machine.hpp"
#include "app/study/study_file.hpp"
#include "app/study/values.hpp"

namespace ising_holes::plan {
namespace {

void require_fit_to_cross(const Pilot& pilot) {
  if (analysis::is_too_sheared(pilot.critical)) {
    throw InputError(fmt::format(
        "{} has the skew {:.3g}, so its tori act as sheared ones. They have no "
        "universal values, and their crossings are calibrated only up to a skew of {} "
        "either way. Plan `amplitude` for its spike; `critical` gives the exact Tc",
        to_string(pilot.geometry()), pilot.critical.skew, analysis::threshold::most_skew));
  }
}

void require_fit_to_collapse(const Pilot& pilot) {
  if (pilot.critical.skew == 0) return;
  throw InputError(fmt::format(
      "{} has the skew {:.3g}, so its tori act as sheared ones and do not fall on the universal "
      "curves. Plan `amplitude` for its spike, or leave it out",
      to_string(pilot.geometry()), pilot.critical.skew));
}

constexpr Question all_questions[]{{.name = "specific-heat",
                                    .title = "The specific heat",
                                    .gives = "the whole curve of c, and its rounded peak",
                                    .design = design_specific_heat,
                                    .typical_quantity = "c at a typical point"},
                                   {.name = "free-energy",
                                    .title = "The free energy",
                                    .gives = "f, from infinite temperature to below Tc",
                                    .design = design_free_energy,
                                    .unit = Unit::beta},
                                   {.name = "crossover",
                                    .title = "Tc and the exponents",
                                    .gives = "Tc and the exponents, where three sizes cross",
                                    .design = design_crossover,
                                    .needs_spike = true,
                                    .require_fit = require_fit_to_cross},
                                   {.name = "amplitude",
                                    .title = "The amplitude of the spike",
                                    .gives = "the amplitude A of the spike in c",
                                    .design = design_amplitude,
                                    .needs_spike = true},
                                   {.name = "collapse",
                                    .title = "The collapse onto the universal curves",
                                    .gives = "the crossover of all the models on one curve; no Tc",
                                    .design = design_collapse,
                                    .unit = Unit::scaled,
                                    .needs_spike = true,
                                    .weight = weight_in_collapse,
                                    .require_fit = require_fit_to_collapse,
                                    .typical_quantity = "scaled e at a typical point"}};

/// No study is planned for longer than a month.
constexpr double most_seconds = 30 * 86'400;
constexpr std::size_t most_models = 100;

/// A duration rounded up to a whole unit, as it can be typed.
std::pair<double, std::string> typed_duration(double seconds) {
  const auto [unit, length] = seconds < 100       ? std::pair("s", 1.0)
                              : seconds < 6000    ? std::pair("m", 60.0)
                              : seconds < 172'800 ? std::pair("h", 3600.0)
                                                  : std::pair("d", 86'400.0);
  const double count = std::ceil(seconds / length);
  return {count * length, fmt::format("{}{}", count, unit)};
}

/// A tenth of the time asked, or 3 s if that is more.
double planning_seconds(const PlanRequest& request) { return std::max(request.seconds / 10, 3.0); }

/// Throws InputError if no time would answer the question for this model.
void require_answerable(const Question& question, const Geometry& geometry) {
  if (!geometry.pattern()) return;
  const exact::Solution solution(geometry);
  if (question.needs_spike && !geometry.has_transition()) {
    throw InputError(fmt::format(
        "`{}` needs a Tc, but {}. Plan `specific-heat` for its rounded peak, or `free-energy`",
        question.name, solution.critical().why_not));
  }
  if (const auto cause = solution.why_out_of_reach(std::nullopt)) {
    throw InputError(
        fmt::format("a plan takes its temperatures from exact values, but {}. A study that is "
                    "written by hand still runs",
                    *cause));
  }
}

class Planner {
 public:
  explicit Planner(const PlanRequest& request)
      : request_(request),
        timer_(request.threads, request.assumed_seconds_per_work),
        limit_(request.assumed_seconds_per_work && !request.clock ? HUGE_VAL
                                                                  : planning_seconds(request),
               request.on_progress, request.clock.value_or(run::thread_seconds)),
        least_(request.geometries.size()) {}

  PlannedStudy run() {
    try {
      for (const Geometry& geometry : request_.geometries) {
        Pilot& pilot = pilots_.emplace_back(geometry, timer_, run::memory_available(), limit_);
        pilot.place = pilots_.size() - 1;
      }
      if (request_.question->require_fit != nullptr)
        std::ranges::for_each(pilots_, request_.question->require_fit);
      improve();
      if (!best_) try_cheapest();
      if (!best_) refuse();
    } catch (const TimeLimit::Exceeded&) {
      if (!best_) refuse_unfinished();
    }
    return std::move(best_).value();
  }

 private:
  /// Sets the study that best fills the time, if any fits.
  void improve() {
    // The report, the exact values and idle threads take some of the time. The first designs show
    // how much, and the next allow for it.
    double budget = (request_.seconds - drawing_seconds()) * timer_.cores();
    for (int round = 0; round < 4; ++round) {
      const std::optional<std::vector<ModelDesign>> designs = share_out(budget);
      if (!designs) break;
      const PlannedStudy study = with_cost(*designs);
      keep_if_best(study);
      if (miss_of(study) < 0.05) break;
      budget *= (request_.seconds - drawing_seconds()) / (study.cost.seconds - drawing_seconds());
    }
  }

  /// Sets the smallest study, if it fits. Where the exact values take most of the time, improve()
  /// lowers its budget too slowly to find one.
  void try_cheapest() {
    std::vector<ModelDesign> cheapest;
    for (std::size_t i = 0; i < pilots_.size(); ++i) {
      if (least_seconds(i) > request_.seconds * timer_.cores()) return;
      const std::optional<Design> own = design(i, least_seconds(i));
      if (!own) return;
      cheapest.push_back({pilots_[i].geometry(), *own});
    }
    keep_if_best(with_cost(cheapest));
  }

  [[nodiscard]] double miss_of(const PlannedStudy& study) const {
    return std::abs(study.cost.seconds / request_.seconds - 1);
  }

  void keep_if_best(const PlannedStudy& study) {
    const bool fits = study.cost.seconds <= 1.15 * request_.seconds;
    if (fits && (!best_ || miss_of(study) < miss_of(*best_))) best_ = study;
  }

  double drawing_seconds() {
    return request_.with_report ? timer_.drawing_seconds(pilots_.size()) : 0;
  }

  std::optional<Design> design(std::size_t model, double seconds) {
    if (!(seconds > 0)) return std::nullopt;
    return request_.question->design(pilots_[model], seconds);
  }

  /// About the least seconds of one core that answer the question for a model, or infinity.
  double least_seconds(std::size_t model) {
    if (least_[model] > 0) return least_[model];
    const double most = most_seconds * request_.threads;
    double enough = 0.5;
    for (; !design(model, enough); enough = std::min(4 * enough, most)) {
      if (enough == most) return least_[model] = HUGE_VAL;
    }
    for (const double factor : {2.0, 1.4, 1.2}) {
      if (design(model, enough / factor)) enough /= factor;
    }
    return least_[model] = enough;
  }

  /// A design for a time that can be quoted. The timings of the next plan will differ, so somewhat
  /// less and somewhat more time must do as well.
  std::optional<Design> design_to_quote(std::size_t model) {
    constexpr double step = 1.2;
    for (double seconds = least_seconds(model) * step * step;
         seconds <= most_seconds * request_.threads; seconds *= step) {
      if (std::ranges::all_of(
              std::array{1 / (step * step), 1 / step, 1.0, step},
              [&](double factor) { return design(model, factor * seconds).has_value(); }))
        return design(model, seconds);
    }
    return std::nullopt;
  }

  double weight_of(std::size_t model) {
    return request_.question->weight != nullptr ? request_.question->weight(pilots_[model]) : 1;
  }

  /// Each model gets its share or, if that is too little, what it needs.
  std::optional<std::vector<ModelDesign>> share_out(double seconds) {
    std::vector<std::optional<Design>> designs(pilots_.size());
    std::vector<std::size_t> sharing(pilots_.size());
    std::iota(sharing.begin(), sharing.end(), 0);
    for (bool changed = true; changed && !sharing.empty();) {
      double weights = 0;
      for (const std::size_t i : sharing) weights += weight_of(i);
      const double share = seconds / weights;
      changed = 0 < std::erase_if(sharing, [&](std::size_t i) {
                  if ((designs[i] = design(i, share * weight_of(i)))) return false;
                  seconds -= least_seconds(i);
                  if (seconds >= 0) designs[i] = design(i, least_seconds(i));
                  return true;
                });
    }
    std::vector<ModelDesign> all;
    for (std::size_t i = 0; i < pilots_.size(); ++i) {
      const std::optional<Design>& own = designs[i];
      if (!own || seconds < 0) return std::nullopt;
      all.push_back({pilots_[i].geometry(), *own});
    }
    return all;
  }

  PlannedStudy with_cost(const std::vector<ModelDesign>& designs) {
    PlannedStudy planned{study_text(*request_.question, designs), designs, {}};
    const auto chains = study::chains_of(study::parse_study(planned.text, "plan"));
    planned.cost = timer_.cost_of(run::whole_tasks(chains), request_.with_report);
    return planned;
  }

  [[noreturn]] void refuse() {
    const std::string_view name = request_.question->name;
    const std::string threads =
        fmt::format("{} thread{}", request_.threads, request_.threads == 1 ? "" : "s");
    std::vector<ModelDesign> cheapest;
    for (std::size_t i = 0; i < pilots_.size(); ++i) {
      if (const auto own = design_to_quote(i)) {
        cheapest.push_back({pilots_[i].geometry(), *own});
        continue;
      }
      const exact::CriticalPoint& critical = pilots_[i].critical;
      throw TooLittleTime(
          fmt::format("no study of `{}` for {} fits in this machine's memory and a month on {}. {}",
                      name, to_string(pilots_[i].geometry()), threads,
                      request_.question->needs_spike
                          ? fmt::format("Its spike has the amplitude {:.2g}, and shows only on a "
                                        "torus with {:.3g} strings for each strip. Plan "
                                        "`specific-heat` for its rounded peak, or `free-energy`; "
                                        "`critical` gives the exact Tc and amplitude",
                                        critical.amplitude, critical.velocity)
                          : "Its chains would be too large, or too nearly frozen; `exact` gives "
                            "its values without any"),
          HUGE_VAL);
    }
    const auto [seconds, typed] =
        typed_duration(std::max(1.4 * request_.seconds, with_cost(cheapest).cost.seconds));
    if (seconds > most_seconds) {
      throw TooLittleTime(
          fmt::format("`{}` for all these models takes about {} on {}, and a plan is for 30 days "
                      "at most. Plan fewer models, or for more threads",
                      name, typed, threads),
          HUGE_VAL);
    }
    throw TooLittleTime(fmt::format("{} is too short to answer `{}` on {}; a time of {} would do",
                                    study::spell_duration(request_.seconds), name, threads, typed),
                        seconds);
  }

  [[noreturn]] void refuse_unfinished() const {
    const auto [seconds, typed] =
        typed_duration(std::max(4 * request_.seconds, 40 * limit_.seconds()));
    throw TooLittleTime(
        fmt::format(
            "no study of `{}` for {} was found in the {} that planning may take. Ask for a time "
            "of {} or more, or for fewer or smaller models",
            request_.question->name, study::spell_duration(request_.seconds),
            study::spell_duration(limit_.seconds()), typed),
        seconds);
  }

  const PlanRequest& request_;
  run::SweepTimer timer_;
  TimeLimit limit_;
  std::optional<PlannedStudy> best_;
  std::deque<Pilot> pilots_;
  std::vector<double> least_;  ///< For each model, once it is known.
};

}  // namespace

std::span<const Question> questions() { return all_questions; }

const Question& question_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Question& question : all_questions) names.push_back(question.name);
  return all_questions[study::parse_choice(name, names)];
}

PlannedStudy plan_study(const PlanRequest& request) {
  PlanRequest sorted = request;
  sorted.geometries = study::sorted_once(request.geometries);
  if (sorted.geometries.empty() || sorted.geometries.size() > most_models) {
    throw InputError(
        fmt::format("a plan is for 1 to {} models, not {}", most_models, sorted.geometries.size()));
  }
  if (request.seconds > most_seconds)
    throw InputError("a plan is for 30 days at most; raise sweeps_factor in its study for more");
  for (const Geometry& geometry : sorted.geometries)
    require_answerable(*request.question, geometry);
  return Planner(sorted).run();
}

}  // namespace ising_holes::plan
