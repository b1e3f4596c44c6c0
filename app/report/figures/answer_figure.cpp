#include <algorithm>

#include "analysis/comparison/answers.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::report {

std::optional<Figure> answer_figure(const std::vector<analysis::Answer>& answers) {
  const std::vector<Geometry> geometries = analysis::models_with(answers);
  if (geometries.size() < 2) return std::nullopt;
  const ParameterAxis along(geometries);
  std::vector<Panel> panels;
  for (const auto& [quantity, label] :
       {std::pair{"tc", "{/:Italic T}_c"},
        {"amplitude", "amplitude {/:Italic A}"},
        {"rounded_peak_temperature", "rounded peak's {/:Italic T}"},
        {"rounded_peak_specific_heat", "rounded peak's {/:Italic c}"},
        {"free_energy", "free energy {/:Italic f}"}}) {
    Panel panel{.y = {label}, .height = 190};
    for (int colour = 0; colour < std::ssize(along.curves); ++colour) {
      const std::string own = along.curves[colour].empty() ? "simulated" : along.curves[colour];
      panel.traces.push_back({panels.empty() ? own : "", Style::points, colour});
      panel.traces.push_back({panels.empty() && colour == 0 ? "exact" : "", Style::line, colour});
    }
    for (const analysis::Answer& answer : answers) {
      if (answer.quantity != quantity) continue;
      const std::size_t i =
          std::ranges::lower_bound(geometries, answer.group.geometry) - geometries.begin();
      const int curve = along.curve_of[i];
      panel.traces[2 * curve].marks.push_back(
          {along.x[i], answer.estimate.value, answer.estimate.error});
      panel.traces[2 * curve + 1].marks.push_back({along.x[i], answer.exact});
    }
    std::erase_if(panel.traces, [](const Trace& trace) { return trace.marks.empty(); });
    for (Trace& trace : panel.traces) std::ranges::sort(trace.marks, {}, &Mark::x);
    if (!panel.traces.empty()) panels.push_back(std::move(panel));
  }
  if (panels.empty()) return std::nullopt;
  panels.back().x = along.axis;
  return draw(
      along.title, panels, "models",
      "The answers of each model, with lines that join their exact values. An error is often "
      "smaller than its symbol. Any exponents are left to the table of answers, which also gives "
      "the temperature of each free energy.");
}

}  // namespace ising_holes::report
