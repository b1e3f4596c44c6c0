#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/plan/planner.hpp"
#include "app/study/temperature.hpp"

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
  std::string text;
  for (const Parameter& parameter : model_parameters) {
    if (!geometry.needs(parameter)) continue;
    text += fmt::format("{}{} = {}", text.empty() ? "" : separator,
                        parameter.is_count() ? parameter.symbol : parameter.name,
                        geometry.value_of(parameter));
  }
  return text;
}

std::string values_in_file(const DesignScan& scan, double tc, bool as_beta) {
  std::string text;
  for (std::size_t i = 0; i < scan.temperatures.size(); ++i) {
    const double temperature = scan.temperatures[i];
    text += i == 0 ? "" : i % 8 == 0 ? ",\n  " : ", ";
    text += fmt::to_string(as_beta ? study::round_to_digits(1 / temperature, 5)
                                   : study::round_to_digits(temperature / tc, 12));
  }
  return text;
}

}  // namespace

std::string study_text(const Question& question, const std::vector<ModelDesign>& designs) {
  const bool one_model = designs.size() == 1;
  const bool as_beta = std::isinf(designs[0].design.scans[0].temperatures[0]);
  double tau = 0;
  for (const ModelDesign& own : designs) tau = std::max(tau, own.design.tau);
  std::string text = fmt::format(
      "# Written by `ising-holes plan {}`. It is an ordinary study: edit it, and run it "
      "anywhere.\ntitle = \"{}\"\n\n",
      question.name, question.title);
  if (one_model) text += fmt::format("[model]\n{}\n\n", model_keys(designs[0].geometry, "\n"));
  text += fmt::format(
      "[temperature]\nunit = \"{}\"\n\n[simulation]\n# 2 makes the stored chains twice as long. "
      "Much smaller errors need larger lattices: plan again.\nsweeps_factor = 1\nthermalization = "
      "{}\ncorrelations = {}\n",
      as_beta ? "beta" : "tc", thermalization_for(tau), designs[0].design.correlations);
  for (const auto& [geometry, design] : designs) {
    const double tc = exact::Solution(geometry).critical().required().tc;
    for (const DesignScan& scan : design.scans) {
      text +=
          scan.purpose.empty() ? "\n[[scan]]\n" : fmt::format("\n# {}\n[[scan]]\n", scan.purpose);
      if (!one_model) text += fmt::format("model = {{ {} }}\n", model_keys(geometry, ", "));
      text += fmt::format(
          "lattice.sizes = [[{}, {}]]\ntemperature.values = [{}]\nsimulation.sweeps = {}\n",
          scan.size.strips, scan.size.strings, values_in_file(scan, tc, as_beta),
          count_in_file(scan.sweeps));
    }
  }
  return text;
}

}  // namespace ising_holes::plan
