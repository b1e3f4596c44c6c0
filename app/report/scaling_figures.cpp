#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/comparison/exact_scaling.hpp"
#include "analysis/scaling/scaling.hpp"
#include "app/report/exact_figures.hpp"
#include "app/report/sampling.hpp"
#include "app/report/study_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::CurvePoint;
using analysis::Point;

/// Scaled temperatures beyond this are far from critical at any size.
constexpr double widest_scaled = 5;

/// One mark for each point of a curve, with a break between segments.
template <class MarkOf>
std::vector<Mark> marks_of(const analysis::Curve& curve, MarkOf mark_of) {
  std::vector<Mark> marks;
  for (const auto& segment : curve.segments) {
    for (const CurvePoint& point : segment) marks.push_back(mark_of(point));
    marks.push_back({0, analysis::undefined});
  }
  return marks;
}

bool is_shaped_like_largest(const PlottedModel& plotted, const PlottedSeries& series) {
  return analysis::have_one_shape(series.size(), plotted.series.back().size());
}

/// A quantity whose curves for different sizes cross at T_c.
struct CrossingQuantity {
  const char* name;
  const char* axis;
  double universal;
  double highest;  ///< What lies above this is far from T_c, and would squeeze the crossing.
  const char* figure;
  const char* caption;
};

const CrossingQuantity crossing_binder{
    "binder",
    "Binder cumulant",
    analysis::universal_binder,
    1,
    "binder",
    "The Binder cumulants of large lattices of one shape cross at Tc, the vertical line, and those "
    "of tori of aspect 1 do so at 0.61069. The curves are reweighted, with their errors as bands."};
const CrossingQuantity crossing_length{
    "xi2_over_l",
    "ξ_2 / {/:Italic L}",
    analysis::universal_xi2_over_l,
    2.5,
    "correlation-length",
    "The second-moment length over the lattice's own is the same for all large sizes at Tc, and is "
    "0.90505 for a torus of aspect 1. It is the geometric mean of the directions that are joined."};

/// The curves within a range of the model's abscissa.
Panel crossing_panel(const PlottedModel& plotted, const CrossingQuantity& quantity,
                     const Range& range) {
  const double tc = plotted.critical.tc;
  const Abscissa abscissa{plotted.abscissa.kind, range};
  const auto mark = [&](double beta, const analysis::Quantities& quantities) {
    const analysis::Estimate estimate = quantities[quantity.name];
    const bool shown = estimate.value <= quantity.highest && std::isfinite(estimate.error);
    return Mark{abscissa.x_of(beta, tc), shown ? estimate.value : analysis::undefined,
                estimate.error};
  };
  Panel panel{.x = abscissa.axis(),
              .y = {quantity.axis},
              .height = 240,
              .critical = abscissa.x_of(1 / tc, tc)};
  for (const PlottedSeries& series : plotted.series) {
    Trace data{series.label, series.style, series.colour};
    for (const Point& point : series.points) {
      const Mark own = mark(point.beta, point.estimates.quantities);
      if (point.status == analysis::Status::ok && std::isfinite(own.y)) data.marks.push_back(own);
    }
    if (data.marks.empty()) continue;
    if (series.curve != nullptr) {
      const auto marks =
          marks_of(*series.curve, [&](const CurvePoint& p) { return mark(p.beta, p.quantities); });
      panel.traces.push_back({"", Style::band, series.colour, marks});
      panel.traces.push_back({"", Style::line, series.colour, marks});
    }
    panel.traces.push_back(std::move(data));
  }
  const auto is_universal = [&](const PlottedSeries& series) {
    return analysis::has_universal_values(plotted.critical, series.size());
  };
  if (!panel.traces.empty() && std::ranges::any_of(plotted.series, is_universal)) {
    panel.traces.push_back({"universal on a torus",
                            Style::dashed,
                            grey,
                            {{range.low, quantity.universal}, {range.high, quantity.universal}}});
  }
  return panel;
}

/// Sentences for the caption about the points and curves that the figure lacks, and why.
std::string omissions_of(const PlottedModel& plotted, const CrossingQuantity& quantity) {
  std::map<std::string, std::size_t> left_out;
  std::vector<std::string> gaps;
  for (const PlottedSeries& series : plotted.series) {
    for (const Point& point : series.points) {
      if (point.status != analysis::Status::ok) {
        ++left_out[fmt::format("its chain is {}", name(point.status))];
      } else if (const auto reason =
                     point.estimates.reasons[analysis::quantity_index(quantity.name)];
                 reason != analysis::Reason::none) {
        ++left_out[std::string(explain(reason))];
      } else if (point.estimates.quantities[quantity.name].value > quantity.highest) {
        ++left_out["it lies far above the crossing"];
      }
    }
    if (series.curve != nullptr && !series.curve->gaps.empty()) gaps.push_back(series.label);
  }
  std::string text;
  for (const auto& [cause, count] : left_out) {
    text += fmt::format(" A point is left out where {} ({} in all).", cause, count);
  }
  if (gaps.empty()) return text;
  return text + fmt::format(" There is no curve for {} where its temperatures overlap too little.",
                            fmt::join(gaps, " or "));
}

std::optional<Figure> crossing_figure(const PlottedModel& plotted,
                                      const CrossingQuantity& quantity) {
  const Range& all = plotted.abscissa.range;
  std::vector<Panel> panels{crossing_panel(plotted, quantity, all)};
  if (panels[0].traces.empty()) return std::nullopt;
  // A close-up, over the width in which the largest lattice is critical.
  const double critical = plotted.abscissa.x_of(1 / plotted.critical.tc, plotted.critical.tc);
  const auto strips = static_cast<double>(plotted.series.back().size().strips);
  const double reach = 0.6 * critical / (strips * plotted.critical.mass_slope);
  const Range near{critical - reach, critical + reach};
  const auto alike = std::ranges::count_if(plotted.series, [&](const PlottedSeries& series) {
    return is_shaped_like_largest(plotted, series);
  });
  if (alike > 1 && all.low < near.low && near.high < all.high && all.high - all.low > 6 * reach) {
    panels.push_back(crossing_panel(plotted, quantity, near));
    for (Trace& trace : panels[1].traces) trace.label.clear();
  }
  Figure figure = draw(label_of(plotted.model), panels);
  figure.name = quantity.figure;
  figure.caption = quantity.caption + omissions_of(plotted, quantity);
  return figure;
}

std::optional<Figure> peaks_figure(const PlottedModel& plotted) {
  std::map<Boundary, Trace> simulated;
  Trace exact{"exact", Style::open_points, black};
  for (const PlottedSeries& series : plotted.series) {
    if (series.curve == nullptr || !series.curve->specific_heat_peak) continue;
    if (!is_shaped_like_largest(plotted, series)) continue;
    const analysis::ReweightedPeak& peak = *series.curve->specific_heat_peak;
    if (peak.kind != analysis::PeakKind::spike) continue;
    const auto strips = static_cast<double>(series.size().strips);
    const auto [height, error] = peak.height.estimate();
    simulated[series.size().boundary].marks.push_back({strips, height, error});
    if (std::isfinite(peak.exact_height)) exact.marks.push_back({strips, peak.exact_height});
  }
  if (exact.marks.empty() || exact.marks.front().x == exact.marks.back().x) return std::nullopt;
  Panel panel{{"strips {/:Italic p}", true}, {"height of the spike"}};
  for (auto& [boundary, trace] : simulated) {
    panel.traces.push_back({simulated.size() == 1 ? "simulated" : std::string(name(boundary)),
                            Style::points, static_cast<int>(panel.traces.size()), trace.marks});
  }
  panel.traces.push_back(exact);
  panel.traces.push_back(
      slope_trace(plotted.critical.amplitude, exact.marks.front().x, exact.marks.back()));
  panel.traces.back().label = "exact amplitude";
  Figure figure = draw(label_of(plotted.model), {panel});
  figure.name = "peak-height";
  figure.caption =
      "At a fixed shape the spike grows as A ln p, so large sizes should run parallel to the "
      "dashed "
      "line.";
  return figure;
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
  if (exact.marks.empty()) return std::nullopt;
  Trace line = slope_trace(-plotted.critical.amplitude, exact.marks[1].x, exact.marks.back());
  line.label = "slope −{/:Italic A}";
  line.colour = black;
  chart.add(std::move(exact));
  chart.add(std::move(line));
  return chart.figure(label_of(plotted.model), "spike",
                      "The mean of c between Tc (1 − δ) and Tc (1 + δ), each on a lattice whose "
                      "size goes as 1/δ. As the window narrows, "
                      "the spike adds A for each factor of e. The wide windows also feel the "
                      "curvature of the background, which the fit allows for.");
}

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

/// [c(T) - c(T_c)] / A of a square lattice large enough to stand for the limit.
std::vector<Mark> limit_curve(double aspect, const Range& range) {
  const Model square;
  const exact::CriticalPoint critical = exact::critical_point(square);
  const std::int64_t strips = std::llround(1000 * std::clamp(aspect, 1.0, 1e6));
  const Size size = exact::size_at_aspect(critical, strips, std::clamp(aspect, 1e-6, 1e6));
  const auto heat = [&](double x) {
    const double t = x / (static_cast<double>(strips) * critical.mass_slope);
    return exact::torus(square, size, 1 / (critical.tc * (1 - t))).specific_heat /
           critical.amplitude;
  };
  const double at_tc = heat(0);
  return sample_curve([&](double x) { return heat(x) - at_tc; }, range, false, std::nullopt);
}

std::optional<Figure> collapse_figure(const PlottedModel& plotted) {
  const exact::CriticalPoint& critical = plotted.critical;
  const double aspect = exact::aspect_of(critical, plotted.series.back().size());
  Panel panel{{"{/:Italic p s} (1 − {/:Italic T} / {/:Italic T}_c)"},
              {"[{/:Italic c}({/:Italic T}) − {/:Italic c}({/:Italic T}_c)] / {/:Italic A}"}};
  Range range{0, 0};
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
      range = {std::min(range.low, x), std::max(range.high, x)};
      return Mark{x, (heat.value - *at_tc) / critical.amplitude, heat.error / critical.amplitude};
    };
    panel.traces.push_back(
        {"", Style::line, series.colour, marks_of(*series.curve, [&](const CurvePoint& p) {
           return mark(p.beta, p.quantities["specific_heat"]);
         })});
    Trace data{series.label, series.style, series.colour};
    for (const Point& point : series.points) {
      if (point.status == analysis::Status::ok)
        data.marks.push_back(mark(point.beta, point.estimates.specific_heat));
    }
    panel.traces.push_back(std::move(data));
  }
  if (range.low == range.high) return std::nullopt;
  panel.traces.push_back({"square lattice", Style::dashed, black, limit_curve(aspect, range)});
  Figure figure = draw(label_of(plotted.model), {panel});
  figure.name = "collapse";
  figure.caption =
      "Scaled by the exact Tc, amplitude A and mass slope s, growing tori should close in on the "
      "curve of the plain square lattice of the same aspect.";
  return figure;
}

}  // namespace

std::vector<Figure> scaling_figures(const PlottedModel& plotted) {
  std::vector<Figure> figures;
  for (const auto& figure :
       {crossing_figure(plotted, crossing_binder), crossing_figure(plotted, crossing_length),
        spike_figure(plotted), peaks_figure(plotted), collapse_figure(plotted)}) {
    if (figure) figures.push_back(*figure);
  }
  return figures;
}

}  // namespace ising_holes::report
