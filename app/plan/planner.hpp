#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/plan/design.hpp"
#include "model/error.hpp"

/// From a question and a time to a study. The exact solution chooses where to measure and for how
/// long, and enters no estimate.
namespace ising_holes::plan {

struct Question {
  std::string_view name;
  std::string_view title;
  std::string_view gives;  ///< For the help.
  std::optional<Design> (*design)(Pilot&, double seconds);
  /// Of its study. A model without a T_c has absolute temperatures instead of T / T_c.
  Unit unit = Unit::tc;
  bool needs_spike = false;
  /// Of a model's share of the time. Without it, all shares are equal.
  double (*weight)(Pilot&) = nullptr;
  /// Throws InputError if no study of this model would answer the question.
  void (*require_fit)(const Pilot&) = nullptr;
  /// For people, of an expected error that is not that of an answer.
  std::string_view typical_quantity{};
};

std::span<const Question> questions();
/// Throws InputError, with the choices, if there is no such question.
const Question& question_named(std::string_view name);

struct PlanRequest {
  const Question* question = nullptr;
  std::vector<Geometry> geometries{};
  double seconds = 120;  ///< By the clock, for all the models, with the analysis and the report.
  int threads = 1;
  bool with_report = true;
  /// For each unit of sweep_work. It replaces the timings, so that a plan can be repeated.
  std::optional<double> assumed_seconds_per_work{};
  /// Told often what share has passed of the time that planning may take. It may throw.
  study::Callback<void(double)> on_progress{};
  /// It replaces the processor time in which the limit on planning is counted.
  std::optional<TimeLimit::Clock> clock{};
};

struct ModelDesign {
  Geometry geometry;
  Design design;
};

struct PlannedStudy {
  std::string text;  ///< An ordinary study file.
  std::vector<ModelDesign> designs;
  run::RunCost cost;
};

/// The time is too short. No practical time would do if `seconds_needed` is infinite.
class TooLittleTime : public InputError {
 public:
  TooLittleTime(const std::string& message, double needed)
      : InputError(message), seconds_needed(needed) {}

  double seconds_needed;
};

/// Decides or refuses within a tenth of the time asked, or 3 s if that is more. With an assumed
/// speed and no clock there is no such limit.
PlannedStudy plan_study(const PlanRequest& request);

/// The study file for these designs.
std::string study_text(const Question& question, const std::vector<ModelDesign>& designs);

}  // namespace ising_holes::plan
