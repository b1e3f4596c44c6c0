// The arguments that state a model.

#include <fmt/format.h>

#include <algorithm>

#include "app/api/arguments.hpp"
#include "app/store/results_folder.hpp"
#include "app/study/cells.hpp"
#include "app/study/encoding.hpp"
#include "app/study/values.hpp"
#include "model/drawing.hpp"

namespace ising_holes::api {
namespace {

Argument<bool> paired_argument() {
  return switch_named("paired", "Lists in step: -m 2,4 -n 2,4 is then two models, not four");
}

Pattern read_cell_file(const store::Path& file) {
  const std::string bytes = store::read_study_file(file);
  try {
    if (bytes.size() > study::most_study_bytes)
      throw InputError("the file is far too large for a cell");
    return study::named_cell(study::decode_text(bytes).text, file.stem().string());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

/// A model of Python's is a list: a number or None for each parameter, and then the cell and its
/// name if it is drawn. One that release 1.2 pickled ends before j_string.
Geometry as_geometry(const Value& value) {
  const auto& fields = std::get<study::List>(value.held);
  const std::size_t count = model_parameters.size();
  Geometry geometry;
  if (fields.size() > count)
    geometry =
        study::named_cell(as_cell(fields[count]).drawing(), study::as_text(fields.at(count + 1)));
  for (std::size_t k = 0; k < std::min(count, fields.size()); ++k) {
    if (study::is_number(fields[k]))
      geometry =
          geometry.with(model_parameters[k], study::as_number_of(model_parameters[k], fields[k]));
  }
  return geometry;
}

std::vector<Geometry> with_distinct_names(std::vector<Geometry> geometries) {
  std::map<std::string, Pattern> named;
  for (const Geometry& geometry : geometries) {
    const std::optional<Pattern>& cell = geometry.pattern();
    if (cell && named.try_emplace(cell->name(), *cell).first->second != *cell)
      throw InputError(
          fmt::format("two different cells are called \"{}\"; rename one", cell->name()));
  }
  return geometries;
}

}  // namespace

Pattern as_cell(const Value& value) {
  const std::string text = study::as_text(value);
  if (text.empty()) throw InputError("a name is missing");
  if (const auto cell = study::built_in_cell(text)) return *cell;
  const store::Path file = store::with_home_folder(text);
  std::error_code ignored;
  if (exists(file, ignored)) return read_cell_file(file);
  if (looks_like_drawing(text)) return Pattern(text);
  throw InputError(fmt::format("there is no file \"{}\", and the cells that are built in are {}",
                               text, study::built_in_cell_names()));
}

Options model_options() {
  Options options;
  for (const Parameter& parameter : model_parameters) {
    Option& option = options.emplace_back(Option{std::string(parameter.name), "LIST"});
    option.help = fmt::format("{}: {}", parameter.symbol, parameter.meaning);
    if (parameter.is_count()) {
      option.flags = fmt::format("-{},--{}", parameter.symbol, parameter.name);
    } else if (Geometry().needs(parameter)) {
      option.help += fmt::format(" (default {})", Geometry().value_of(parameter));
    }
  }
  options[0].help += ", as in 3, 1,2,4, 1:8 or 1:9:4";
  const Option cell{
      "cell", "LIST",
      "Instead of N, m and n: files with drawings, or " + study::built_in_cell_names()};
  return options + Options{cell, paired_argument()};
}

bool has_model(const Arguments& arguments) {
  return arguments.has("model") || arguments.has("cell") ||
         std::ranges::any_of(model_parameters, [&](const Parameter& parameter) {
           return arguments.has(std::string(parameter.name));
         });
}

std::vector<Geometry> geometries_of(const Arguments& arguments) {
  if (arguments.has("model"))
    return with_distinct_names(arguments.read("model", list_of(as_geometry)));
  const bool paired = arguments[paired_argument()];
  const bool is_drawn = arguments.has("cell");
  std::vector<Geometry> geometries(1);
  if (is_drawn) {
    const std::vector<Pattern> cells = arguments.read("cell", list_of(as_cell));
    geometries = with_distinct_names({cells.begin(), cells.end()});
  }
  for (const Parameter& parameter : model_parameters) {
    std::string name(parameter.name);
    if (arguments.has(name)) {
      const auto values = arguments.read(name, [&](const Value& value) {
        if (is_drawn && parameter.is_count())
          throw InputError("give either --cell or -N, -m and -n, not both");
        return as_numbers_of(parameter, value);
      });
      if (!paired) limit_rows({geometries.size(), values.size()});
      geometries = study::combine(geometries, parameter, values, paired);
    } else if (parameter.is_count() && !is_drawn) {
      std::ranges::replace(name, '_', '-');
      throw InputError(
          fmt::format("--{} is required: a model needs -N, -m and -n, or else --cell", name));
    }
  }
  return geometries;
}

}  // namespace ising_holes::api
