#include "app/api/study.hpp"

#include "app/api/plan.hpp"
#include "app/api/results.hpp"
#include "app/api/run.hpp"
#include "app/report/render/latex.hpp"
#include "app/report/tables/reasons.hpp"
#include "app/report/tables/summary.hpp"
#include "app/report/tables/verdict_text.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

using api::StudyResults;

/// Passes on what the program would print as warnings, and throws what kept files from being
/// written.
StudyResults checked(StudyResults results, Control& control) {
  const api::Warn warn = control.warn();
  constexpr std::size_t most_warnings = 12;
  std::vector<analysis::Warning> faults = results.results.warnings;
  // The advice on how to obtain Tc stays in the table of warnings. It finds no fault in the
  // results, and raising it would stop programs for release 1.1 that treat warnings as errors.
  std::erase_if(faults,
                [](const auto& own) { return own.cause.reason == analysis::Reason::no_tc; });
  const std::vector<std::string> warnings = report::warning_texts(faults);
  const std::size_t shown = warnings.size() > most_warnings + 1 ? most_warnings : warnings.size();
  for (std::size_t i = 0; i < shown; ++i) warn(warnings[i]);
  if (shown < warnings.size())
    warn(fmt::format("and {} more; see results.warnings", warnings.size() - shown));
  for (const std::string& text : results.omissions) warn(text);
  if (results.write_failure) std::rethrow_exception(results.write_failure);
  return results;
}

/// The study of a file. A fault in the file keeps the program's remedy, which is for a file.
study::Study study_in(const api::Path& file, const study::Table& overrides, const api::Warn& warn) {
  try {
    return study::study_of(api::read_keys(file, warn), file.string(), overrides, warn);
  } catch (const study::KeyError& error) {
    if (error.fault().place.starts_with(override_place)) throw;
    throw InputError(error.what());
  }
}

/// The study is that of `keys` or, without them, of `file`. Returns its StudyResults, the document
/// of a dry run's costs, or None if the run was stopped.
nb::object run_study(const api::Path& file, const std::optional<nb::dict>& keys,
                     const nb::dict& overrides, const api::Path& folder, const nb::dict& given,
                     const nb::callable& render, Control& control) {
  api::RunOptions options = api::run_options(arguments_of(given));
  options.folder = folder;
  if (!keys) options.input = file;
  options.analysis.warn = control.warn();
  options.analysis.should_stop = control.should_stop();
  options.analysis.renderer = renderer_with(render, control);
  options.on_progress = [&](double of_study, double /*of_call*/) { control.fraction = of_study; };
  options.on_simulating = [&](bool simulating) { control.unsaved = simulating; };
  const std::optional<study::Table> table = keys ? std::optional(keys_of(*keys)) : std::nullopt;
  const study::Table changes = overrides_of(overrides);

  api::RunResult result = without_gil([&] {
    return api::run_study(table ? study::study_of(*table, "study", changes, control.warn())
                                : study_in(file, changes, control.warn()),
                          options);
  });
  if (const auto* dry = std::get_if<api::DryRun>(&result)) return to_python(dry->costs.document);
  auto* results = std::get_if<StudyResults>(&result);
  return results == nullptr ? nb::none() : nb::cast(checked(std::move(*results), control));
}

/// The study of a dict as a file, with every default filled in.
nb::str resolved_text(const nb::dict& keys) {
  return to_python(study::to_toml(study::study_of(keys_of(keys), "study")));
}

/// The costs of the study in this text, by the names that a plan has for them.
nb::dict planned_cost(const std::string& text, const nb::dict& given) {
  const api::Arguments arguments = arguments_of(given);
  const run::RunCost cost = without_gil([&] {
    return api::planned_cost(api::read_study({.text = text}), arguments[api::threads_argument],
                             arguments[api::report_argument]);
  });
  nb::dict fields;
  for (const auto& [name, value] : api::cost_fields(cost))
    fields[name.c_str()] = std::get<double>(value);
  return fields;
}

/// Analyzes `own_study`, which is what StudyResults.study() gave, or else the folder's study.
StudyResults load_study(const api::Path& folder, const std::optional<std::string>& own_study,
                        const nb::dict& given, Control& control) {
  const api::Arguments arguments = arguments_of(given);
  const nb::gil_scoped_release released;
  const api::ThreadCount threads(arguments[api::threads_argument]);
  api::AnalysisOptions options = api::analysis_options(arguments);
  options.warn = control.warn();
  options.should_stop = control.should_stop();
  if (own_study) return api::results_of(api::read_study({.text = own_study}), folder, options);
  return checked(api::load_results(folder, options), control);
}

/// Each figure has the parameters of its "model", or None if it compares the models.
nb::list figures_of(const StudyResults& results, const nb::dict& given, Control& control) {
  const api::Arguments arguments = arguments_of(given);
  const api::StudyFigures figures = without_gil([&] {
    const api::ThreadCount threads(arguments[api::threads_argument]);
    return api::figures_of(results, control.should_stop());
  });
  for (const std::string& text : figures.omissions) control.warn()(text);
  nb::list all;
  const auto add = [&](const std::vector<report::Figure>& some, const nb::object& geometry) {
    for (const report::Figure& figure : some) {
      const nb::dict described = to_python(figure);
      described["model"] = geometry;
      all.append(described);
    }
  };
  for (const auto& [geometry, own] : figures.by_model) add(own, to_python(geometry));
  add(figures.overview, nb::none());
  return all;
}

nb::list series_of(const StudyResults& results, std::size_t point) {
  nb::list replicas;
  for (api::RawSeries& raw : without_gil([&] { return api::series_of(results, point); }))
    replicas.append(to_python(raw.spec, raw.measurements, std::move(raw.named)));
  return replicas;
}

/// One of the results' tables for LaTeX. The caller has checked the names.
std::string latex_of(const StudyResults& study, const std::string& name,
                     const std::vector<std::string>& columns) {
  const report::Document& document = study.document;
  const analysis::Results& results = study.results;
  if (name == "answers" && results.answers.empty())
    return report::to_latex("This study gives no answers.\n", document);
  if (columns.empty() && name == "answers")
    return to_latex(report::shared_model_text(results) + report::answer_rows(results), document);
  if (columns.empty() && name == "points") return to_latex(report::tables_text(results), document);
  const report::Table* table = name == "curves" ? &study.curves : &document.points;
  for (const auto& [own, array] : document.tables) {
    if (own == name) table = &array;
  }
  return to_latex(report::estimates_text(*table, columns), document);
}

/// The text of next.toml and the words for its cost, or None.
nb::object next_study(const StudyResults& results) {
  const std::optional<plan::NextStudy>& next = results.next;
  if (!next) return nb::none();
  return nb::make_tuple(api::next_study_text(*next),
                        report::work_text(next->more_updates, next->updates_so_far));
}

}  // namespace

void bind_study(nb::module_& module) {
  nb::class_<StudyResults>(module, "StudyResults")
      .def("document", [](const StudyResults& study) { return to_python(study.document); })
      .def("study", [](const StudyResults& results) { return study::to_toml(results.study); })
      .def("curves", [](const StudyResults& study) { return to_python(study.curves); })
      .def("overview_text",
           [](const StudyResults& study) { return report::overview_text(study.results).plain(); })
      .def("answers_text",
           [](const StudyResults& study) {
             return report::answers_text(study.results, false).plain();
           })
      .def("latex", latex_of)
      .def("verdict_scope",
           [](const StudyResults& study) {
             return report::verdict_scope(study.results, report::Reader::python);
           })
      .def("next_study", next_study)
      .def("verdict_sentence",
           [](const StudyResults& study) { return report::verdict_sentence(study.results); })
      .def("figures", figures_of)
      .def("series", series_of);
  module.def("run", run_study, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg());
  module.def("default_folder", api::default_folder);
  module.def("resolved_text", resolved_text);
  module.def("planned_cost", planned_cost);
  module.def("load", load_study, nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

}  // namespace ising_holes::python
