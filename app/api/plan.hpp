#pragma once

#include <string>
#include <vector>

#include "app/api/arguments.hpp"
#include "app/api/call.hpp"
#include "app/plan/planner.hpp"
#include "app/report/tables/text.hpp"

/// From a question and a time to a study.
namespace ising_holes::api {

using plan::PlanRequest;

/// The question, the model, the time and the threads. Python also gives `report`.
Options plan_arguments();
PlanRequest plan_request(const Arguments& arguments);

struct StudyPlan {
  std::string text;  ///< The study file.
  run::RunCost cost;
  int threads;
  report::Document document{};  ///< A row for each model and quantity, with its expected error.
  report::Text for_people{};    ///< The same, with each error beside its value.
  std::vector<std::string> notes{};  ///< What the study leaves out, and why.
};

/// Takes a few seconds. Throws InputError if the time is too short, and says what time would do.
/// With 0 threads, the plan is for as many as a run would take here.
StudyPlan plan_study(PlanRequest request, const ShouldStop& should_stop = {});

/// What a whole study costs, as a plan for so many threads counts it.
run::RunCost planned_cost(const study::Study& study, int threads, bool with_report);

}  // namespace ising_holes::api
