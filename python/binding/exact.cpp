#include "app/api/exact.hpp"

#include "app/api/correlations.hpp"
#include "app/api/crossover.hpp"
#include "app/api/plan.hpp"
#include "app/api/verify.hpp"
#include "app/study/values.hpp"
#include "exact/query.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

using Temperatures = nb::ndarray<const double, nb::ndim<1>, nb::c_contig>;

/// The fields of each Model, which has checked them.
using Models = std::vector<std::tuple<std::int64_t, std::int64_t, std::int64_t, double, double>>;

std::vector<Model> models_of(const Models& given) {
  std::vector<Model> models;
  for (const auto& [spacing, width, length, vertical, horizontal] : given)
    models.push_back({spacing, width, length, vertical, horizontal});
  return models;
}

study::Unit unit_of(const Arguments& arguments) {
  return arguments.one(
      "unit", [](const study::Value& value) { return study::parse_unit(study::as_text(value)); });
}

std::vector<Boundary> boundaries_of(const Arguments& arguments) {
  return arguments.whole("boundary", [](const study::Value& given) {
    return study::as_list(given, [](const study::Value& value) {
      return study::parse_boundary(study::as_text(value));
    });
  });
}

std::vector<double> temperatures_of(const Temperatures& given, study::Unit unit) {
  std::vector<double> values(given.data(), given.data() + given.size());
  study::at_key("temperature", "temperature", [&] {
    for (double& value : values) value = study::checked_temperature(value, unit);
  });
  return values;
}

/// No size stands for the infinite lattice.
std::size_t lattices(const std::vector<Size>& sizes) {
  return std::max<std::size_t>(1, sizes.size());
}

/// Does the work on the threads asked for, and returns its document or figure.
template <class Work>
nb::dict answer(const Arguments& arguments, Control& control, Work work) {
  return to_python(without_gil([&] {
    const api::ThreadCount threads(arguments.threads());
    const api::StopScope scope(control.should_stop());
    return work();
  }));
}

/// A call that has the argument "quantity" returns its figure instead of its document.
bool wants_figure(const Arguments& arguments) { return arguments.has("quantity"); }

nb::dict exact_values(const Models& models, const nb::dict& given, const Temperatures& temperatures,
                      Control& control) {
  const Arguments arguments(given);
  api::ExactRequest request;
  request.models = models_of(models);
  request.sizes = arguments.many("size", study::as_size);
  request.unit = unit_of(arguments);
  request.temperatures = temperatures_of(temperatures, request.unit);
  request.options = {arguments.formula(), arguments.one("decoupled", study::as_truth)};
  request.per_site = arguments.choice("per", {"spin", "site"}) == 1;
  request.digits = arguments.optional_count("digits", exact::max_digits);
  request.boundaries = boundaries_of(arguments);
  request.kinds = arguments.one("kinds", study::as_truth);
  if (wants_figure(arguments)) {
    const auto quantity = static_cast<report::Ordinate>(
        arguments.choice("quantity", {"specific_heat", "energy", "entropy", "free_energy"}));
    return answer(arguments, control, [&] { return api::exact_figure(request, quantity); });
  }
  const auto should_stop =
      control.counting_should_stop(request.models.size() * request.boundaries.size() *
                                   lattices(request.sizes) * temperatures.size());
  return answer(arguments, control, [&] { return api::exact_values(request, should_stop); });
}

nb::dict critical_points(const Models& models, const nb::dict& given, Control& control) {
  const Arguments arguments(given);
  api::CriticalRequest request;
  request.models = models_of(models);
  request.digits = arguments.optional_count("digits", exact::max_digits);
  if (wants_figure(arguments))
    return answer(arguments, control, [&] { return api::critical_figure(request.models); });
  const auto should_stop = control.counting_should_stop(request.models.size());
  return answer(arguments, control, [&] { return api::critical_points(request, should_stop); });
}

nb::dict crossovers(const Models& models, const nb::dict& given, Control& control) {
  const Arguments arguments(given);
  api::CrossoverRequest request;
  request.models = models_of(models);
  request.strips = arguments.many("strips", count_in(1, limits::cells));
  request.aspect = arguments.one("aspect", study::as_positive);
  request.boundaries = boundaries_of(arguments);
  request.for_figure = wants_figure(arguments);
  // With open sides it is asked at every temperature of a search, so the count is not known.
  const auto should_stop =
      std::ranges::all_of(request.boundaries, joins_left_and_right)
          ? control.counting_should_stop(request.models.size() * request.boundaries.size() *
                                         (request.strips.size() + 2))
          : control.should_stop();
  if (request.for_figure)
    return answer(arguments, control,
                  [&] { return api::figure_of(api::crossovers(request, should_stop)); });
  return answer(arguments, control,
                [&] { return api::document_of(api::crossovers(request, should_stop)); });
}

nb::dict string_correlations(const Models& models, const nb::dict& given,
                             const Temperatures& temperatures, Control& control) {
  const Arguments arguments(given);
  api::CorrelationsRequest request;
  request.models = models_of(models);
  request.sizes = arguments.many("size", study::as_size);
  request.unit = unit_of(arguments);
  request.temperatures = temperatures_of(temperatures, request.unit);
  request.distances = arguments.many("distances", count_in(1, limits::cells));
  if (wants_figure(arguments))
    return answer(arguments, control, [&] { return api::correlations_figure(request); });
  const auto should_stop = control.counting_should_stop(
      request.models.size() * (lattices(request.sizes) + 1) * temperatures.size());
  return answer(arguments, control,
                [&] { return api::correlations(request, control.warn(), should_stop); });
}

nb::dict verify_models(const Models& chosen, const nb::dict& given, Control& control) {
  const Arguments arguments(given);
  const std::vector<Model> models =
      chosen.empty() ? exact::verify::standard_models() : models_of(chosen);
  const auto should_stop =
      control.counting_should_stop(models.size() * (exact::verify::checks().size() + 1));
  return answer(arguments, control,
                [&] { return api::document_of(api::verify(models, should_stop)); });
}

/// Returns the text of the study file, and the document of its costs and expected errors.
nb::tuple plan_study(const Models& models, const nb::dict& given, Control& control) {
  const Arguments arguments(given);
  api::PlanRequest request;
  request.question = arguments.one("question", [](const study::Value& value) {
    return &api::question_named(study::as_text(value));
  });
  request.models = models_of(models);
  request.seconds = arguments.one("time", study::as_duration);
  request.with_report = arguments.one("report", study::as_truth);
  request.threads = arguments.threads();
  const api::StudyPlan planned =
      without_gil([&] { return api::plan_study(request, control.should_stop()); });
  for (const std::string& note : planned.notes) control.warn()(note);
  return nb::make_tuple(to_python(planned.text), to_python(planned.document));
}

nb::tuple read_model(const nb::dict& given) {
  const Arguments fields(given);
  Model model;
  model.string_spacing = fields.whole("string_spacing", count_in(1, limits::string_spacing));
  model.strip_width = fields.whole("strip_width", count_in(0, limits::strip_width));
  model.string_length = fields.whole("string_length", count_in(1, limits::string_length));
  model.j_vertical = fields.whole("j_vertical", study::as_positive);
  model.j_horizontal = fields.whole("j_horizontal", study::as_positive);
  return to_python(model);
}

std::vector<std::array<std::int64_t, 2>> read_sizes(const nb::dict& given) {
  std::vector<std::array<std::int64_t, 2>> pairs;
  for (const Size& size : Arguments(given).whole("size", study::as_sizes))
    pairs.push_back({size.strips, size.strings});
  return pairs;
}

std::vector<std::int64_t> read_strips(const nb::dict& given) {
  return Arguments(given).whole("strips", [](const study::Value& value) {
    return study::as_list(value, count_in(1, limits::cells));
  });
}

}  // namespace

void bind_exact(nb::module_& module) {
  module.def("read_model", read_model);
  module.def("read_sizes", read_sizes);
  module.def("read_strips", read_strips);
  module.def("exact", exact_values);
  module.def("critical", critical_points);
  module.def("crossover", crossovers);
  module.def("correlations", string_correlations);
  module.def("verify", verify_models);
  module.def("plan", plan_study);
}

}  // namespace ising_holes::python
