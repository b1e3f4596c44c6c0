#include <algorithm>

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
  std::vector<std::string> families;  // The models that differ only along the axis share a colour.
  for (const std::string& own : along.labels.own) {
    if (std::ranges::count(families, own) == 0) families.push_back(own);
  }
  std::vector<Panel> panels;
  for (const auto& [quantity, label] :
       {std::pair{"tc", "{/:Italic T}_c"},
        {"amplitude", "amplitude {/:Italic A}"},
        {"rounded_peak_temperature", "rounded peak's {/:Italic T}"},
        {"rounded_peak_specific_heat", "rounded peak's {/:Italic c}"},
        {"free_energy", "free energy {/:Italic f}"}}) {
    Panel panel{.y = {label}, .height = 190};
    for (int colour = 0; colour < std::ssize(families); ++colour) {
      const std::string label_of_family = families[colour].empty() ? "simulated" : families[colour];
      panel.traces.push_back({panels.empty() ? label_of_family : "", Style::points, colour});
      panel.traces.push_back({panels.empty() && colour == 0 ? "exact" : "", Style::line, colour});
    }
    for (const analysis::Answer& answer : answers) {
      if (answer.quantity != quantity) continue;
      const std::size_t i = std::ranges::lower_bound(models, answer.group.model) - models.begin();
      const auto family = std::ranges::find(families, along.labels.own[i]) - families.begin();
      panel.traces[2 * family].marks.push_back(
          {along.x[i], answer.estimate.value, answer.estimate.error});
      panel.traces[2 * family + 1].marks.push_back({along.x[i], answer.exact});
    }
    std::erase_if(panel.traces, [](const Trace& trace) { return trace.marks.empty(); });
    for (Trace& trace : panel.traces) std::ranges::sort(trace.marks, {}, &Mark::x);
    if (!panel.traces.empty()) panels.push_back(std::move(panel));
  }
  if (panels.empty()) return std::nullopt;
  panels.back().x = along.axis;
  Figure figure = draw(along.labels.shared, panels);
  figure.name = "models";
  figure.caption =
      "The answers of each model, with lines that join their exact values. An error is often "
      "smaller than its symbol. Any exponents are left to the table of answers, which also gives "
      "the temperature of each free energy.";
  return figure;
}

}  // namespace ising_holes::report
