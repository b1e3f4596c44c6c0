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
      Marks simulated, exact;
      for (const analysis::Answer& answer : answers) {
        const std::size_t i =
            std::ranges::lower_bound(geometries, answer.group.geometry) - geometries.begin();
        if (answer.quantity != quantity || along.curve_of[i] != colour) continue;
        simulated.push_back({along.x[i], answer.estimate.value, answer.estimate.error});
        exact.push_back({along.x[i], answer.exact});
      }
      if (simulated.empty()) continue;
      std::ranges::sort(exact, {}, &Mark::x);
      panel.traces.push_back({"", Style::points, colour, simulated});
      panel.traces.push_back({"", Style::open_points, colour, exact});
      if (exact.size() > 1) panel.traces.push_back({"", Style::dotted, colour, exact});
    }
    if (!panel.traces.empty()) panels.push_back(std::move(panel));
  }
  if (panels.empty()) return std::nullopt;
  std::vector<Trace>& legend = panels[0].traces;
  for (int colour = 0; colour < std::ssize(along.curves); ++colour)
    legend.push_back(
        {along.curves[colour].empty() ? "simulated" : along.curves[colour], Style::points, colour});
  legend.push_back({"exact", Style::open_points, along.curves.size() > 1 ? black : 0});
  panels.back().x = along.axis;
  return draw(
      along.title, panels, "models",
      "The answers that depend on the model. Filled symbols are simulated, with errors that may be "
      "smaller than the symbol, and open ones are exact.");
}

}  // namespace ising_holes::report
