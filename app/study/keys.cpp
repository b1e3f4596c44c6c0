#include "app/study/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "app/study/cells.hpp"
#include "app/study/toml.hpp"
#include "app/study/values.hpp"

namespace ising_holes::study {
namespace {

sim::Algorithm as_algorithm(const Value& value) {
  const std::string text = as_text(value);
  if (fold_name(text) == "sw" || fold_name(text) == "swendsen\u2013wang")
    return sim::Algorithm::swendsen_wang;
  return static_cast<sim::Algorithm>(
      parse_choice(text, {name(sim::Algorithm::swendsen_wang), name(sim::Algorithm::wolff)}));
}

sim::Generator as_generator(const Value& value) {
  return static_cast<sim::Generator>(
      as_choice(value, {name(sim::Generator::xoshiro256pp), name(sim::Generator::mt19937_64)}));
}

template <class Item>
std::string toml_of(const Item& item) {
  if constexpr (std::is_enum_v<Item>) {
    return fmt::format("\"{}\"", name(item));
  } else if constexpr (std::is_same_v<Item, Size>) {
    return fmt::format("[{}, {}]", item.strips, item.strings);
  } else if constexpr (std::ranges::range<Item>) {
    std::string list;
    for (const auto& one : item) list += (list.empty() ? "" : ", ") + toml_of(one);
    return '[' + list + ']';
  } else {
    return fmt::to_string(item);
  }
}

/// How a key that is one member of Scan is read, and how it is written.
auto into(auto member, auto parse) {
  return [=](const Value& value, Scan& scan) { scan.*member = parse(value); };
}
auto into_list(auto member, auto parse) {
  return into(member, [=](const Value& value) { return sorted_once(as_list(value, parse)); });
}
auto from(auto member) {
  return [=](const Scan& scan) { return toml_of(scan.*member); };
}

Key parameter_key(const Parameter& parameter) {
  return {"model",
          parameter.name,
          parameter.is_count()          ? Key::required
          : Geometry().needs(parameter) ? Key::defaulted
                                        : Key::alternative,
          toml_of(Geometry({6, 4, 4}).value_of(parameter)),
          fmt::format("{}: {}", parameter.symbol, parameter.meaning),
          [&](const Value& value, Scan& scan) {
            auto values =
                as_list(value, [&](const Value& one) { return as_number_of(parameter, one); });
            if (!scan.paired) {
              values = sorted_once(values);
              limit_chains(static_cast<double>(scan.geometries.size() * values.size()));
            }
            scan.geometries = combine(scan.geometries, parameter, values, scan.paired);
          },
          [&](const Scan& scan) {
            const auto needs = [&](const Geometry& geometry) { return geometry.needs(parameter); };
            if (std::ranges::none_of(scan.geometries, needs)) return std::string();
            std::vector<double> in_step;
            for (const Geometry& geometry : scan.geometries)
              in_step.push_back(geometry.value_of(parameter));
            const std::vector<double> values = sorted_once(in_step);
            return values.size() == 1 ? toml_of(values[0])
                                      : toml_of(scan.paired ? in_step : values);
          }};
}

/// The names of the scan's drawn cells, whose drawings stand under [cells].
std::string cell_names(const Scan& scan) {
  if (!scan.geometries[0].pattern()) return "";
  std::vector<std::string> names;
  for (const Geometry& geometry : scan.geometries)
    names.push_back(quoted(geometry.pattern()->name()));
  const std::vector<std::string> distinct = sorted_once(names);
  return distinct.size() == 1
             ? names[0]
             : fmt::format("[{}]", fmt::join(scan.paired ? names : distinct, ", "));
}

/// The sizes of a single model are written out, so that reading them back needs no exact velocity.
bool is_written_as_sizes(const Scan& scan) {
  return scan.strips.empty() || scan.geometries.size() == 1;
}

std::string temperature_list(const Scan& scan) {
  std::string text = "[";
  for (std::size_t i = 0; i < scan.temperatures.size(); ++i)
    text += fmt::format("{}{},", i % 6 == 0 ? "\n  " : " ", scan.temperatures[i]);
  return text + "\n]";
}

void multiply_sweeps(const Value& factor, Scan& scan) {
  const double sweeps = std::round(as_positive(factor) * static_cast<double>(scan.sweeps));
  if (!(sweeps >= 1 && sweeps <= static_cast<double>(most_sweeps))) {
    throw InputError(
        fmt::format("this makes {} sweeps, but the limits are 1 and {}", sweeps, most_sweeps));
  }
  scan.sweeps = static_cast<std::int64_t>(sweeps);
}

void read_measure_every(const Value& value, Scan& scan) {
  scan.measure_every = as_count(value, 1, most_sweeps);
  if (scan.measure_every <= scan.sweeps) return;
  throw InputError(
      fmt::format("this is more than the {} sweeps, so nothing would be measured", scan.sweeps));
}

double as_fraction(const Value& value) {
  if (as_positive(value) >= 1) throw InputError("must be a fraction below 1; write 0.01 for 1%");
  return as_positive(value);
}

std::vector<Key> make_keys() {
  std::vector<Key> table{
      {"", "title", Key::chosen, "\"My study\"", "for the report"},
      {"model", "paired", Key::defaulted, "false", "take the lists of this section in step",
       into(&Scan::paired, as_truth), [](const Scan& scan) { return scan.paired ? "true" : ""; }},
      {"model",
       "cell",
       Key::alternative,
       "\"honeycomb\"",
       "instead of N, m and n: a drawing, or the name of one under [cells] or built in",
       {},
       cell_names},
      {"model", "name", Key::companion, "\"bricks\"", "of that cell, for tables and figures"},

      {"lattice", "strips", Key::chosen, "[6, 12, 24]", "cells down each lattice",
       into_list(&Scan::strips, count_in(1, limits::cells)),
       [](const Scan& scan) { return is_written_as_sizes(scan) ? "" : toml_of(scan.strips); }},
      {"lattice", "aspect", Key::defaulted, "1", "sets the cells across; 1 is in effect square",
       into(&Scan::aspect, as_positive),
       [](const Scan& scan) { return is_written_as_sizes(scan) ? "" : toml_of(scan.aspect); }},
      {"lattice", "sizes", Key::alternative, "[[4, 24], [8, 48]]",
       "instead of those two: pairs of cells down and across",
       into(&Scan::sizes, [](const Value& value) { return sorted_once(as_sizes(value)); }),
       [](const Scan& scan) {
         return is_written_as_sizes(scan) ? toml_of(sizes_of(scan, scan.geometries[0])) : "";
       }},
      {"lattice", "boundary", Key::defaulted, "\"periodic\"",
       R"(or "open", "open-vertical" or "open-horizontal"; a list runs each)",
       into_list(&Scan::boundaries, as_boundary), from(&Scan::boundaries)},

      {"temperature", "unit", Key::chosen, "\"tc\"",
       R"x("absolute" by default, "tc" for T/Tc, "beta", or "scaled" for mass_slope * strips * (1 - T/Tc))x",
       into(&Scan::unit, as_unit), from(&Scan::unit)},
      {"temperature", "from", Key::chosen, "0.99", "the first of evenly spaced values"},
      {"temperature", "to", Key::chosen, "1.03", "the last of them"},
      {"temperature", "count", Key::chosen, "9", "how many they are"},
      {"temperature", "step", Key::alternative, "0.005",
       "instead of the count: their distance; none is beyond the last"},
      {"temperature", "values", Key::alternative, "[0.99, 1.01]",
       "instead of that range, or added to it",
       [](const Value& list, Scan& scan) {
         scan.temperatures = sorted_once(
             as_list(list, [&](const Value& value) { return as_temperature(value, scan.unit); }));
       },
       temperature_list},

      {"simulation", "algorithm", Key::defaulted, "\"swendsen-wang\"",
       "or \"wolff\"; a list runs both", into_list(&Scan::algorithms, as_algorithm),
       from(&Scan::algorithms)},
      {"simulation", "sweeps", Key::required, "10_000", "measured sweeps of each replica",
       into(&Scan::sweeps, count_in(1, most_sweeps)), from(&Scan::sweeps)},
      {"simulation", "sweeps_factor", Key::defaulted, "1", "multiplies them: 4 halves the errors",
       multiply_sweeps},
      {"simulation", "thermalization", Key::defaulted, "1000", "sweeps before those",
       into(&Scan::thermalization, count_in(0, most_sweeps)), from(&Scan::thermalization)},
      {"simulation", "measure_every", Key::defaulted, "1",
       "sweeps from one measurement to the next", read_measure_every, from(&Scan::measure_every)},
      {"simulation", "replicas", Key::defaulted, "1", "independent chains at each point",
       into(&Scan::replicas, count_in(1, most_chains)), from(&Scan::replicas)},
      {"simulation", "seed", Key::defaulted, "1", "of all random streams",
       into(&Scan::seed, count_in(0, no_limit)), from(&Scan::seed)},
      {"simulation", "rng", Key::defaulted, "\"xoshiro256++\"", "or \"mt19937_64\"",
       into(&Scan::generator, as_generator), from(&Scan::generator)},
      {"simulation", "target_error", Key::alternative, "0.005",
       "stop at this relative error of c; the sweeps are then the most",
       into(&Scan::target_error, as_fraction),
       [](const Scan& scan) { return scan.target_error ? toml_of(*scan.target_error) : ""; }},
      {"simulation", "correlations", Key::defaulted, "true",
       "measure the correlation of the strings, and correlation lengths",
       into(&Scan::correlations, as_truth), from(&Scan::correlations)},
      {"simulation", "improved", Key::defaulted, "true", "reduce the errors with control variates",
       into(&Scan::improved, as_truth), from(&Scan::improved)},
      {"simulation", "colourings", Key::defaulted, "true",
       "false drops Swendsen-Wang's own control variates where flips give others",
       into(&Scan::colourings, as_truth), from(&Scan::colourings)},
      {"simulation", "maps", Key::defaulted, "false",
       "measure the heat of each bond of the cell, and the order of each spin",
       into(&Scan::maps, as_truth), from(&Scan::maps)},
      {"simulation", "checkpoint_every", Key::defaulted, "\"5m\"",
       R"(a duration, such as "0.5s", "1h30m", "01:30:00" or "1-12")",
       into(&Scan::checkpoint_seconds, as_duration),
       [](const Scan& scan) { return fmt::format("\"{}s\"", scan.checkpoint_seconds); }}};
  auto place = std::ranges::find(table, "lattice", &Key::section);
  for (const Parameter& parameter : model_parameters)
    place = table.insert(place, parameter_key(parameter)) + 1;
  return table;
}

/// Each section under its heading, with what `line_of` gives for each of its keys.
std::string sections_text(std::string_view prefix,
                          const std::function<std::string(const Key&)>& line_of) {
  std::string text;
  std::string_view section;
  for (const Key& key : keys()) {
    if (key.section != section) text += fmt::format("\n[{}{}]\n", prefix, section = key.section);
    text += line_of(key);
  }
  return text;
}

}  // namespace

std::span<const Key> keys() {
  static const std::vector<Key> table = make_keys();
  return table;
}

std::string first_study() {
  const std::string lines = sections_text("", [](const Key& key) {
    const std::string assignment =
        fmt::format("{}{} = {}", key.use >= Key::alternative ? "# " : "", key.name, key.example);
    return fmt::format("{:30} # {}\n", assignment, key.meaning);
  });
  return R"(# A study for `ising-holes run`. Run it again to resume, or after raising sweeps or adding
# temperatures, sizes or replicas: all that is stored is reused. `ising-holes plan` chooses them for you.
# Any number of the model may be a list, and lists multiply out.
)" + lines +
         R"(
# To draw cells of your own, name them here. In a map, # is a spin, + a spin of a string, and . a hole.
# [cells]
# boxes = """
# ###..
# ###++
# ###..
# .+...
# .+...
# """

# For sizes with temperatures and lengths of their own, add scans. Each lays its keys over those
# above, and the study is then all the scans together.
# [[scan]]
# lattice.strips = [48]
# temperature.values = [0.998, 1.0, 1.002]
# simulation.sweeps = 5000
)";
}

std::string to_toml(const Study& study) {
  std::string text = "# The study as resolved by ising-holes, with every default filled in.\n";
  if (!study.title.empty()) text += fmt::format("title = {}\n", quoted(study.title));
  const bool has_scans = study.scans.size() > 1;
  for (const Scan& scan : study.scans) {
    if (has_scans) text += "\n[[scan]]\n";
    text += sections_text(has_scans ? "scan." : "", [&](const Key& key) {
      const std::string value = key.write ? key.write(scan) : "";
      return value.empty() ? "" : fmt::format("{} = {}\n", key.name, value);
    });
  }
  std::vector<Geometry> geometries;
  for (const Scan& scan : study.scans)
    geometries.insert(geometries.end(), scan.geometries.begin(), scan.geometries.end());
  return text + cells_section(geometries);
}

std::string_view conflicting_key(const Scan& a, const Scan& b) {
  for (const Key& key : keys()) {
    const bool may_differ = key.name == "algorithm" || key.name == "sweeps" ||
                            key.name == "replicas" || key.name == "maps";
    if (key.section == "simulation" && !may_differ && key.write && key.write(a) != key.write(b))
      return key.name;
  }
  return {};
}

}  // namespace ising_holes::study
