#include <fmt/format.h>

#include <cmath>
#include <map>

#include "app/report/figures/comparison_chart.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::report {

std::optional<Figure> peaks_figure(const PlottedModel& plotted) {
  std::map<Boundary, Trace> simulated;
  Trace exact{"exact", Style::open_points, black};
  for (const PlottedSeries& series : plotted.series) {
    if (series.curve == nullptr || series.curve->maxima.empty()) continue;
    if (!is_shaped_like_largest(plotted, series)) continue;
    const analysis::ReweightedPeak& peak = series.curve->maxima.front();
    const bool is_unnamed_spike = peak.kind == analysis::PeakKind::unknown && peak.is_critical;
    if (peak.kind != analysis::PeakKind::spike && !is_unnamed_spike) continue;
    const auto strips = static_cast<double>(series.size().strips);
    const auto [height, error] = peak.height.estimate();
    simulated[series.size().boundary].marks.push_back({strips, height, error});
    if (std::isfinite(peak.exact_height)) exact.marks.push_back({strips, peak.exact_height});
  }
  if (!plotted.critical || exact.marks.empty() || exact.marks.front().x == exact.marks.back().x)
    return std::nullopt;
  Panel panel{{plotted.geometry.pattern() ? "cells down {/:Italic p}" : "strips {/:Italic p}", true,
               std::nullopt, true},
              {"height of the spike"}};
  for (auto& [boundary, trace] : simulated) {
    panel.traces.push_back({simulated.size() == 1 ? "simulated" : std::string(name(boundary)),
                            Style::points, static_cast<int>(panel.traces.size()), trace.marks});
  }
  panel.traces.push_back(exact);
  panel.traces.push_back(slope_trace("slope {/:Italic A}", plotted.critical->amplitude,
                                     exact.marks.front().x, exact.marks.back()));
  return draw(label_of(plotted.geometry), {panel}, "peak-height",
              "The height of the spike against the size. The dashed line has the exact slope A "
              "against ln p, which large sizes should approach.");
}

std::optional<Figure> spike_figure(const PlottedModel& plotted) {
  ComparisonChart chart({"half width δ of the window, over {/:Italic T}_c", true},
                        {"mean specific heat"}, std::nullopt);
  Trace exact{"exact", Style::line, grey};
  int colour = 0;
  for (const analysis::Scaling* scaling : plotted.scalings) {
    if (scaling->windows.empty()) continue;
    chart.begin(plotted.scalings.size() == 1
                    ? "simulated"
                    : fmt::format("{}, {}", name(scaling->boundary), scaling->algorithm),
                Style::points, colour++);
    exact.marks.push_back({0, analysis::undefined});
    for (const analysis::Window& window : scaling->windows) {
      chart.add(true, window.delta(), window.mean_specific_heat, window.exact);
      exact.marks.push_back({window.delta(), window.exact});
    }
  }
  if (!plotted.critical || exact.marks.empty()) return std::nullopt;
  Trace line = slope_trace("slope −{/:Italic A}", -plotted.critical->amplitude, exact.marks[1].x,
                           exact.marks.back());
  line.colour = black;
  chart.add(std::move(exact));
  chart.add(std::move(line));
  return chart.figure(label_of(plotted.geometry), "spike",
                      "The mean of c between Tc (1 − δ) and Tc (1 + δ), each on a lattice whose "
                      "size goes as 1/δ. The dashed line rises by the exact amplitude A for each "
                      "factor of e by which the window narrows.");
}

}  // namespace ising_holes::report
