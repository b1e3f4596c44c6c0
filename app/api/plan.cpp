#include "app/api/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "analysis/comparison/answers.hpp"
#include "app/api/study.hpp"
#include "app/report/figures/axes.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::api {
namespace {

Argument<const plan::Question*> question_argument() {
  std::vector<std::string> lines;
  for (const plan::Question& question : plan::questions())
    lines.push_back(fmt::format("{}: {}", question.name, question.gives));
  return {{"question", "QUESTION", fmt::to_string(fmt::join(lines, "\n")), "", Option::required,
           "QUESTION"},
          one([](const Value& value) { return &plan::question_named(study::as_text(value)); })};
}

const Argument<double> time_argument{
    {"time", "TIME", "By the clock, for all the models together (default 2m)", "2m"},
    one(study::as_duration)};

void expected_columns(report::RowWriter row, const Geometry& geometry,
                      const plan::Expectation& expected) {
  row.model(geometry).add({"quantity", "What the study estimates"}, expected.quantity);
  row.add({"expected_error", "Its standard error"}, expected.error);
}

}  // namespace

Options plan_arguments() {
  return Options{question_argument()} + model_options() + Options{time_argument, threads_argument};
}

PlanRequest plan_request(const Arguments& arguments) {
  PlanRequest request{arguments[question_argument()], geometries_of(arguments)};
  request.seconds = arguments[time_argument];
  request.threads = arguments[threads_argument];
  request.with_report = arguments[report_argument];
  return request;
}

StudyPlan plan_study(PlanRequest request, const ShouldStop& should_stop) {
  // The study may be meant for a machine with more cores than this one.
  const ThreadCount own_threads(0);
  if (request.threads == 0) request.threads = ThreadCount::current();
  const StopScope scope(should_stop);
  request.on_progress = [&, tell = request.on_progress](double share) {
    throw_if_stopped(should_stop);
    tell(share);
  };
  const plan::PlannedStudy planned = plan::plan_study(request);

  StudyPlan result{planned.text, planned.cost, request.threads};
  report::TableOf points(expected_columns);
  report::TextRows for_people{{"model", "quantity", "exact value", "expected error", "relative"}};
  const report::ModelLabels labels = report::plain_labels(report::geometries_in(planned.designs));
  auto label = labels.own.begin();
  for (const auto& [geometry, design] : planned.designs) {
    for (const plan::Expectation& expected : design.expected) {
      const auto& [quantity, error, exact] = expected;
      points.add(geometry, expected);
      const bool has_value = !std::isnan(exact);
      for_people.push_back(
          {*label,
           std::string(analysis::answer_label(quantity, request.question->typical_quantity)),
           has_value ? fmt::format("{:.6g}", exact) : "", fmt::format("{:.2g}", error),
           has_value ? fmt::format("{:.2g}%", 100 * error / std::abs(exact)) : ""});
    }
    if (!design.note.empty())
      result.notes.push_back(fmt::format("For {}, {}.", to_string(geometry), design.note));
    ++label;
  }
  result.document = {points, cost_fields(planned.cost)};
  result.for_people = for_people;
  return result;
}

run::RunCost planned_cost(const study::Study& study, int threads, bool with_report) {
  const ThreadCount own_threads(0);
  return run::SweepTimer(threads > 0 ? threads : ThreadCount::current())
      .cost_of(run::whole_tasks(study::chains_of(study)), with_report);
}

}  // namespace ising_holes::api
