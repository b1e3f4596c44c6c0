#include "app/api/exact/command.hpp"
#include "app/api/plan.hpp"
#include "app/report/figures/lattice_figures.hpp"
#include "app/study/cells.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

/// The document of an exact command, or else its figure.
nb::dict ask(const std::string& name, const nb::dict& given, bool figure, Control& control) {
  const std::vector<api::ExactCommand> commands = api::exact_commands();
  const api::ExactCommand& command =
      commands.at(std::ranges::find(commands, name, &api::ExactCommand::name) - commands.begin());
  if (figure && !command.has_figure) throw InputError(name + " has no figure");
  const api::Arguments arguments = arguments_of(given);
  api::Call call{.wants_values = !figure, .wants_figure = figure};
  call.warn = control.warn();
  call.should_stop = control.should_stop();
  call.on_progress = [&](double fraction) { control.fraction = fraction; };
  const api::Reply reply = without_gil([&] { return command.ask(arguments, call); });
  return figure ? to_python(reply.figure) : to_python(reply.document);
}

/// Returns the text of the study file, and the document of its costs and expected errors.
nb::tuple plan_study(const nb::dict& given, Control& control) {
  api::PlanRequest request = api::plan_request(arguments_of(given));
  request.on_progress = [&](double share) { control.fraction = share; };
  const api::StudyPlan planned =
      without_gil([&] { return api::plan_study(request, control.should_stop()); });
  for (const std::string& note : planned.notes) control.warn()(note);
  return nb::make_tuple(to_python(planned.text), to_python(planned.document));
}

nb::tuple read_model(const nb::dict& given) {
  const api::Arguments arguments = arguments_of(given);
  Geometry geometry;
  if (arguments.has("cell")) {
    const Pattern cell = arguments.read("cell", api::as_cell);
    const auto renamed = [&](const study::Value& name) {
      return study::named_cell(cell.drawing(), study::as_text(name));
    };
    geometry = arguments.has("name") ? arguments.read("name", renamed) : cell;
  }
  for (const Parameter& parameter : model_parameters) {
    const std::string name(parameter.name);
    const auto parse = [&](const study::Value& value) { return as_number_of(parameter, value); };
    if (geometry.needs(parameter) || arguments.has(name))
      geometry = geometry.with(parameter, arguments.read(name, parse));
  }
  return to_python(geometry);
}

/// The figure of the lattice of one model.
nb::dict lattice_of(const nb::dict& given) {
  const Geometry geometry = api::geometries_of(arguments_of(given)).at(0);
  return to_python(report::lattice_figure(geometry, Boundary::periodic));
}

std::vector<std::array<std::int64_t, 2>> read_sizes(const nb::dict& given) {
  std::vector<std::array<std::int64_t, 2>> pairs;
  for (const Size& size : arguments_of(given).read("size", study::as_sizes))
    pairs.push_back({size.strips, size.strings});
  return pairs;
}

std::vector<std::int64_t> read_strips(const nb::dict& given) {
  return arguments_of(given).read("strips", api::counts_in(1, limits::cells));
}

}  // namespace

void bind_exact(nb::module_& module) {
  module.attr("most_side") = Pattern::most_side;
  module.def("read_model", read_model);
  module.def("lattice_of", lattice_of);
  module.def("read_sizes", read_sizes);
  module.def("read_strips", read_strips);
  module.def("ask", ask);
  module.def("plan", plan_study);
}

}  // namespace ising_holes::python
