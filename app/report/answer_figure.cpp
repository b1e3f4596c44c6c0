#include <algorithm>
#include <map>

#include "app/report/exact_figures.hpp"
#include "app/report/study_figures.hpp"

namespace ising_holes::report {

std::optional<Figure> answer_figure(const std::vector<analysis::Answer>& answers) {
  std::vector<Model> models;
  for (const analysis::Answer& answer : answers) {
    if (models.empty() || models.back() != answer.group.model) models.push_back(answer.group.model);
  }
  if (models.size() < 2) return std::nullopt;
  const ParameterAxis along(models);
  std::vector<Panel> panels;
  for (const auto& [quantity, label] :
       {std::pair{"tc", "{/:Italic T}_c"},
        {"amplitude", "amplitude {/:Italic A}"},
        {"rounded_peak_temperature", "rounded peak's {/:Italic T}"},
        {"rounded_peak_specific_heat", "rounded peak's {/:Italic c}"},
        {"free_energy", "free energy {/:Italic f}"}}) {
    Panel panel{.y = {label}, .height = 190};
    std::map<std::string, std::size_t> curves;
    for (const analysis::Answer& answer : answers) {
      if (answer.quantity != quantity) continue;
      const std::size_t i = std::ranges::lower_bound(models, answer.group.model) - models.begin();
      const std::string& own = along.labels.own[i];
      const auto [curve, is_new] = curves.try_emplace(own, panel.traces.size());
      if (is_new) {
        const auto colour = static_cast<int>(curve->second / 2);
        panel.traces.push_back({!panels.empty() ? ""
                                : own.empty()   ? "simulated"
                                                : own,
                                Style::points, colour});
        panel.traces.push_back({panels.empty() && colour == 0 ? "exact" : "", Style::line, colour});
      }
      panel.traces[curve->second].marks.push_back(
          {along.x[i], answer.estimate.value, answer.estimate.error});
      panel.traces[curve->second + 1].marks.push_back({along.x[i], answer.exact});
    }
    for (Trace& trace : panel.traces) std::ranges::sort(trace.marks, {}, &Mark::x);
    if (!panel.traces.empty()) panels.push_back(std::move(panel));
  }
  if (panels.empty()) return std::nullopt;
  panels.back().x = along.axis;
  Figure figure = draw(along.labels.shared, panels);
  figure.name = "models";
  figure.caption =
      "The answers of each model, with lines that join their exact values. An error is often "
      "smaller than its symbol.";
  return figure;
}

}  // namespace ising_holes::report
