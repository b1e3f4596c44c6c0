#include "app/api/study.hpp"

#include "app/api/results.hpp"
#include "app/api/run.hpp"
#include "app/report/summary.hpp"
#include "app/study/values.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

using api::StudyResults;

api::AnalysisOptions analysis_options(const Arguments& arguments, bool report, nb::handle render,
                                      Control& control) {
  api::AnalysisOptions options;
  options.formula = formula_of(arguments);
  options.report = report;
  options.renderer = renderer_with(render, control);
  options.warn = control.warn();
  options.should_stop = control.should_stop();
  return options;
}

/// Passes on what the program would print as warnings, and throws what kept files from being
/// written.
StudyResults checked(StudyResults results, Control& control) {
  const api::Warn warn = control.warn();
  constexpr std::size_t most_warnings = 12;
  const std::vector<std::string>& warnings = results.results.warnings;
  const std::size_t shown = warnings.size() > most_warnings + 1 ? most_warnings : warnings.size();
  for (std::size_t i = 0; i < shown; ++i) warn(warnings[i]);
  if (shown < warnings.size())
    warn(fmt::format("and {} more; see results.warnings", warnings.size() - shown));
  for (const std::string& text : results.omissions) warn(text);
  if (results.write_failure) std::rethrow_exception(results.write_failure);
  return results;
}

/// Returns nothing if the run was stopped.
std::optional<StudyResults> run_study(const api::Path& file, const std::optional<std::string>& text,
                                      const api::Path& folder, const Arguments& arguments,
                                      bool report, const nb::callable& render, Control& control) {
  const nb::gil_scoped_release released;
  api::RunOptions options;
  options.folder = folder;
  if (!text) options.input = file;
  options.threads = optional_count(arguments, "threads", api::most_threads);
  if (!arguments.at("time_limit").empty())
    options.time_limit = one(arguments, "time_limit", study::parse_duration);
  options.analysis = analysis_options(arguments, report, render, control);
  options.on_progress = [&](double of_study, double /*of_call*/) { control.fraction = of_study; };
  options.on_simulating = [&](bool simulating) { control.unsaved = simulating; };
  const study::Study study =
      api::read_study({file, text, arguments.at("overrides")}, options.analysis.warn);
  api::RunResult result = api::run_study(study, options);
  auto* results = std::get_if<StudyResults>(&result);
  if (results == nullptr) return std::nullopt;
  return checked(std::move(*results), control);
}

StudyResults load_study(const api::Path& folder, const Arguments& arguments, bool all_chains,
                        Control& control) {
  const nb::gil_scoped_release released;
  const api::ThreadCount threads(optional_count(arguments, "threads", api::most_threads));
  api::AnalysisOptions options = analysis_options(arguments, false, nb::handle(), control);
  options.all_chains = all_chains;
  return checked(api::load_results(folder, options), control);
}

/// Each figure has the five numbers of its "model", or None if it compares the models.
nb::list figures_of(const StudyResults& results, const Arguments& arguments, Control& control) {
  const api::StudyFigures figures = without_gil([&] {
    const api::ThreadCount threads(optional_count(arguments, "threads", api::most_threads));
    return api::figures_of(results, control.should_stop());
  });
  for (const std::string& text : figures.omissions) control.warn()(text);
  nb::list all;
  const auto add = [&](const std::vector<report::Figure>& some, const nb::object& model) {
    for (const report::Figure& figure : some) {
      const nb::dict described = to_python(figure);
      described["model"] = model;
      all.append(described);
    }
  };
  for (const auto& [model, own] : figures.by_model) {
    add(own, nb::make_tuple(model.string_spacing, model.strip_width, model.string_length,
                            model.j_vertical, model.j_horizontal));
  }
  add(figures.overview, nb::none());
  return all;
}

nb::list series_of(const StudyResults& results, std::size_t point) {
  nb::list replicas;
  for (api::RawSeries& raw : without_gil([&] { return api::series_of(results, point); }))
    replicas.append(
        to_python(raw.spec.model, raw.spec.size, raw.measurements, std::move(raw.named)));
  return replicas;
}

}  // namespace

void bind_study(nb::module_& module) {
  nb::class_<StudyResults>(module, "StudyResults")
      .def("document", [](const StudyResults& study) { return to_python(study.document); })
      .def("curves", [](const StudyResults& study) { return to_python(study.curves); })
      .def("tables_text",
           [](const StudyResults& study) { return report::tables_text(study.results); })
      .def("verdict_sentence",
           [](const StudyResults& study) { return report::verdict_sentence(study.results); })
      .def("figures", figures_of)
      .def("series", series_of);
  module.def("run", run_study, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg());
  module.def("load", load_study);
}

}  // namespace ising_holes::python
