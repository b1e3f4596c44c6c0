#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "app/report/figures/comparison_chart.hpp"
#include "app/report/figures/study_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::CurvePoint;
using analysis::Point;

/// Scaled temperatures beyond this are far from critical at any size.
constexpr double widest_scaled = 5;

/// The reweighted c at this beta, if the curve passes it.
std::optional<double> heat_at(const analysis::Curve& curve, double beta) {
  for (const auto& segment : curve.segments) {
    const auto above = std::ranges::upper_bound(segment, beta, {}, &CurvePoint::beta);
    if (above == segment.begin() || above == segment.end()) continue;
    const CurvePoint& below = above[-1];
    return std::lerp(below.quantities["specific_heat"].value,
                     above->quantities["specific_heat"].value,
                     (beta - below.beta) / (above->beta - below.beta));
  }
  return std::nullopt;
}

}  // namespace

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

std::optional<Collapse> collapse_of(const PlottedModel& plotted) {
  // The limit that is drawn is not that of a sheared torus.
  if (!plotted.critical || plotted.critical->skew != 0) return std::nullopt;
  const exact::CriticalPoint& critical = *plotted.critical;
  Collapse collapse;
  for (const PlottedSeries& series : plotted.series) {
    const Size& size = series.size();
    const auto at_tc =
        series.curve != nullptr ? heat_at(*series.curve, 1 / critical.tc) : std::nullopt;
    if (size.boundary != Boundary::periodic) continue;  // The limit that is drawn is a torus's.
    if (!at_tc || !is_shaped_like_largest(plotted, series)) continue;
    const auto mark = [&](double beta, const analysis::Estimate& heat) {
      const double x =
          static_cast<double>(size.strips) * critical.mass_slope * (1 - 1 / (beta * critical.tc));
      if (!(std::abs(x) <= widest_scaled)) return Mark{0, analysis::undefined};
      collapse.range.include(x);
      return Mark{x, (heat.value - *at_tc) / critical.amplitude, heat.error / critical.amplitude};
    };
    collapse.traces.push_back(
        {"", Style::line, series.colour, marks_of(*series.curve, [&](const CurvePoint& p) {
           return mark(p.beta, p.quantities["specific_heat"]);
         })});
    Trace data{series.label, series.style, series.colour};
    for (const Point& point : series.points) {
      if (point.is_ok()) data.marks.push_back(mark(point.beta, point.estimates.specific_heat));
    }
    collapse.traces.push_back(std::move(data));
  }
  if (collapse.range.low == collapse.range.high) return std::nullopt;
  return collapse;
}

Figure collapse_figure(const PlottedModel& plotted, const Collapse& collapse, const Marks& limit) {
  Panel panel{{"{/:Italic p s} (1 − {/:Italic T} / {/:Italic T}_c)"},
              {"[{/:Italic c}({/:Italic T}) − {/:Italic c}({/:Italic T}_c)] / {/:Italic A}"},
              collapse.traces};
  panel.traces.push_back({"square lattice", Style::dashed, black, limit});
  return draw(label_of(plotted.geometry), {panel}, "collapse",
              "Scaled by the exact Tc, amplitude A and mass slope s, growing tori should close in "
              "on the curve of the plain square lattice of the same aspect.");
}

}  // namespace ising_holes::report
