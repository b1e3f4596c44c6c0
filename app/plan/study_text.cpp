#include <fmt/format.h>

#include <algorithm>

#include "app/plan/planner.hpp"
#include "app/study/cells.hpp"
#include "app/study/temperature.hpp"
#include "app/study/toml.hpp"
#include "exact/collapse.hpp"

namespace ising_holes::plan {
namespace {

/// Rounded up to three digits, as in 46_300.
std::string count_in_file(double count) {
  std::string digits = fmt::format("{:.0f}", rounded_sweeps(count));
  for (std::ptrdiff_t at = std::ssize(digits) - 3; at > 0 && digits.size() > 4; at -= 3)
    digits.insert(at, "_");
  return digits;
}

std::string model_keys(const Geometry& geometry, const char* separator) {
  std::string text =
      geometry.pattern() ? "cell = " + study::quoted(geometry.pattern()->name()) : "";
  for (const Parameter& parameter : model_parameters) {
    if (!geometry.needs(parameter)) continue;
    text += fmt::format("{}{} = {}", text.empty() ? "" : separator,
                        parameter.is_count() ? parameter.symbol : parameter.name,
                        geometry.value_of(parameter));
  }
  return text;
}

double value_in_file(const exact::Solution& solution, const Size& size, double temperature,
                     Unit unit) {
  if (unit == Unit::scaled)
    return exact::scaled_temperature(solution.critical().required(), size, temperature);
  const double tc = unit == Unit::tc ? solution.critical().required().tc : 1;
  return study::round_to_digits(beta_of(1 / temperature, unit, tc), 12);
}

std::string values_in_file(const Geometry& geometry, const DesignScan& scan, Unit unit) {
  const exact::Solution solution(geometry);
  std::string text;
  for (std::size_t i = 0; i < scan.temperatures.size(); ++i) {
    text += i == 0 ? "" : i % 12 == 0 ? ",\n  " : ", ";
    text += fmt::to_string(value_in_file(solution, scan.size, scan.temperatures[i], unit));
  }
  return text;
}

}  // namespace

std::string study_text(const Question& question, const std::vector<ModelDesign>& designs) {
  const bool one_model = designs.size() == 1;
  const auto unit_of = [&](const Geometry& geometry) {
    return question.unit == Unit::tc && !geometry.has_transition() ? Unit::absolute : question.unit;
  };
  double tau = 0;
  std::vector<Geometry> geometries;
  for (const ModelDesign& own : designs) {
    tau = std::max(tau, own.design.tau);
    geometries.push_back(own.geometry);
  }
  std::string text = fmt::format(
      "# Written by `ising-holes plan {}`. It is an ordinary study: edit it, and run it "
      "anywhere.\ntitle = \"{}\"\n",
      question.name, question.title);
  if (one_model) text += fmt::format("\n[model]\n{}\n", model_keys(geometries[0], "\n"));
  text += study::cells_section(geometries);
  text += fmt::format(
      "\n[temperature]\nunit = \"{}\"\n\n[simulation]\n# 2 makes the stored chains twice as long. "
      "Much smaller errors need larger lattices: plan again.\nsweeps_factor = 1\nthermalization = "
      "{}\ncorrelations = {}\n",
      name(unit_of(geometries[0])), thermalization_for(tau), designs[0].design.correlations);
  for (const auto& [geometry, design] : designs) {
    const Unit unit = unit_of(geometry);
    for (const DesignScan& scan : design.scans) {
      text +=
          scan.purpose.empty() ? "\n[[scan]]\n" : fmt::format("\n# {}\n[[scan]]\n", scan.purpose);
      if (!one_model) text += fmt::format("model = {{ {} }}\n", model_keys(geometry, ", "));
      if (unit != unit_of(geometries[0]))
        text += fmt::format("temperature.unit = \"{}\"\n", name(unit));
      text += fmt::format(
          "lattice.sizes = [[{}, {}]]\ntemperature.values = [{}]\nsimulation.sweeps = {}\n",
          scan.size.strips, scan.size.strings, values_in_file(geometry, scan, unit),
          count_in_file(scan.sweeps));
      if (!design.colourings) text += "simulation.colourings = false\n";
    }
  }
  return text;
}

}  // namespace ising_holes::plan
