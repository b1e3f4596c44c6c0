#include "app/api/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/comparison/answers.hpp"
#include "app/report/exact_figures.hpp"

namespace ising_holes::api {

StudyPlan plan_study(PlanRequest request, const ShouldStop& should_stop) {
  // The study may be meant for a machine with more cores than this one.
  const ThreadCount own_threads(0);
  if (request.threads == 0) request.threads = ThreadCount::current();
  const StopScope scope(should_stop);
  const plan::PlannedStudy planned = plan::plan_study(request);
  StudyPlan result{planned.text, planned.cost, request.threads};
  result.document.fields = {{"seconds", planned.cost.seconds},
                            {"memory_bytes", planned.cost.memory_bytes},
                            {"disk_bytes", planned.cost.disk_bytes}};
  result.document.points = report::model_table({"quantity", "expected_error"});
  result.for_people.columns = {"model", "quantity", "exact value", "expected error", "relative"};
  std::vector<Model> models;
  for (const plan::ModelDesign& own : planned.designs) models.push_back(own.model);
  const report::ModelLabels labels = report::label_models(models);
  auto label = labels.own.begin();
  for (const auto& [model, design] : planned.designs) {
    for (const auto& [quantity, error, exact] : design.expected) {
      const auto named =
          std::ranges::find(analysis::answer_table(), quantity, &analysis::AnswerQuantity::name);
      result.document.points.rows.push_back(report::model_row(model, {quantity, error}));
      result.for_people.rows.push_back(
          {*label,
           std::string(named != analysis::answer_table().end() ? named->label
                                                               : "c at a typical point"),
           report::Decimal{fmt::format("{:.6g}", exact)},
           report::Decimal{fmt::format("{:.2g}", error)},
           report::Decimal{fmt::format("{:.2g}%", 100 * error / std::abs(exact))}});
    }
    if (!design.note.empty())
      result.notes.push_back(fmt::format("For {}, {}.", to_string(model), design.note));
    ++label;
  }
  return result;
}

}  // namespace ising_holes::api
