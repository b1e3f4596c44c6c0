#include "app/api/exact.hpp"

#include "app/api/correlations.hpp"
#include "app/api/crossover.hpp"
#include "app/api/verify.hpp"
#include "app/study/values.hpp"
#include "exact/query.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

using Temperatures = nb::ndarray<const double, nb::ndim<1>, nb::c_contig>;

auto count_in(std::int64_t least, std::int64_t most) {
  return [=](const std::string& text) { return study::parse_count(text, least, most); };
}

bool flag(const Arguments& arguments, const std::string& name) {
  return 1 == one(arguments, name, [](const std::string& text) {
           return study::parse_choice(text, {"False", "True"});
         });
}

/// The five lists go in step.
std::vector<Model> models_of(const Arguments& arguments) {
  std::vector<Model> models(arguments.at("string_spacing").size());
  const auto read = [&](const std::string& name, auto field, auto parse) {
    const auto values = many(arguments, name, parse);
    for (std::size_t i = 0; i < models.size(); ++i) models[i].*field = values.at(i);
  };
  read("string_spacing", &Model::string_spacing, count_in(1, limits::string_spacing));
  read("strip_width", &Model::strip_width, count_in(0, limits::strip_width));
  read("string_length", &Model::string_length, count_in(1, limits::string_length));
  read("j_vertical", &Model::j_vertical, study::parse_positive);
  read("j_horizontal", &Model::j_horizontal, study::parse_positive);
  return models;
}

std::vector<double> temperatures_of(const Temperatures& given, study::Unit unit) {
  std::vector<double> values(given.data(), given.data() + given.size());
  for (double& value : values) {
    value = parse_named("temperature", fmt::to_string(value), [&](const std::string& text) {
      return study::parse_temperature(text, unit);
    });
  }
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
    const api::ThreadCount threads(optional_count(arguments, "threads", api::most_threads));
    const api::StopScope scope(control.should_stop());
    return work();
  }));
}

/// A call that has the argument "plot" returns its figure instead of its document.
bool wants_figure(const Arguments& arguments) { return arguments.contains("plot"); }

nb::dict exact_values(const Arguments& arguments, const Temperatures& temperatures,
                      Control& control) {
  api::ExactRequest request;
  request.models = models_of(arguments);
  request.sizes = many(arguments, "size", study::parse_size);
  request.unit = one(arguments, "unit", study::parse_unit);
  request.temperatures = temperatures_of(temperatures, request.unit);
  request.options = {formula_of(arguments), flag(arguments, "decoupled")};
  request.per_site = 1 == one(arguments, "per", [](const std::string& text) {
                       return study::parse_choice(text, {"spin", "site"});
                     });
  request.digits = optional_count(arguments, "digits", exact::max_digits);
  request.boundaries = many(arguments, "boundary", study::parse_boundary);
  request.kinds = flag(arguments, "kinds");
  if (wants_figure(arguments)) {
    const auto quantity =
        static_cast<report::Ordinate>(one(arguments, "plot", [](const std::string& text) {
          return study::parse_choice(text, {"specific_heat", "energy", "entropy", "free_energy"});
        }));
    return answer(arguments, control, [&] { return api::exact_figure(request, quantity); });
  }
  const auto should_stop =
      control.counting_should_stop(request.models.size() * request.boundaries.size() *
                                   lattices(request.sizes) * temperatures.size());
  return answer(arguments, control, [&] { return api::exact_values(request, should_stop); });
}

nb::dict critical_points(const Arguments& arguments, Control& control) {
  api::CriticalRequest request;
  request.models = models_of(arguments);
  request.digits = optional_count(arguments, "digits", exact::max_digits);
  if (wants_figure(arguments))
    return answer(arguments, control, [&] { return api::critical_figure(request.models); });
  const auto should_stop = control.counting_should_stop(request.models.size());
  return answer(arguments, control, [&] { return api::critical_points(request, should_stop); });
}

nb::dict crossovers(const Arguments& arguments, Control& control) {
  api::CrossoverRequest request;
  request.models = models_of(arguments);
  request.strips = many(arguments, "strips", count_in(1, limits::cells));
  request.aspect = one(arguments, "aspect", study::parse_positive);
  request.boundaries = many(arguments, "boundary", study::parse_boundary);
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

nb::dict string_correlations(const Arguments& arguments, const Temperatures& temperatures,
                             Control& control) {
  api::CorrelationsRequest request;
  request.models = models_of(arguments);
  request.sizes = many(arguments, "size", study::parse_size);
  request.unit = one(arguments, "unit", study::parse_unit);
  request.temperatures = temperatures_of(temperatures, request.unit);
  request.distances = many(arguments, "distances", count_in(1, limits::cells));
  if (wants_figure(arguments))
    return answer(arguments, control, [&] { return api::correlations_figure(request); });
  const auto should_stop = control.counting_should_stop(
      request.models.size() * (lattices(request.sizes) + 1) * temperatures.size());
  return answer(arguments, control,
                [&] { return api::correlations(request, control.warn(), should_stop); });
}

nb::dict verify_models(const Arguments& arguments, Control& control) {
  std::vector<Model> models = models_of(arguments);
  if (models.empty()) models = exact::verify::standard_models();
  const auto should_stop =
      control.counting_should_stop(models.size() * (exact::verify::checks().size() + 1));
  return answer(arguments, control,
                [&] { return api::document_of(api::verify(models, should_stop)); });
}

nb::tuple read_model(const Arguments& arguments) {
  const Model model = models_of(arguments).at(0);
  return nb::make_tuple(model.string_spacing, model.strip_width, model.string_length,
                        model.j_vertical, model.j_horizontal);
}

}  // namespace

void bind_exact(nb::module_& module) {
  module.def("read_model", read_model);
  module.def("exact", exact_values);
  module.def("critical", critical_points);
  module.def("crossover", crossovers);
  module.def("correlations", string_correlations);
  module.def("verify", verify_models);
}

}  // namespace ising_holes::python
