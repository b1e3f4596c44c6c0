#include <algorithm>
#include <cmath>

#include "analysis/scaling.hpp"
#include "report/exact_figures.hpp"
#include "report/sampling.hpp"
#include "report/study_figures.hpp"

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

/// The Binder cumulants within a range of the cast's x.
Panel binder_panel(const Cast& cast, const Range& range) {
  const double tc = cast.critical.tc;
  const Abscissa abscissa{cast.abscissa.kind, range};
  const auto mark = [&](double beta, const analysis::Estimate& binder) {
    return Mark{abscissa.x_of(beta, tc), binder.value, binder.error};
  };
  Panel panel{.x = abscissa.axis(),
              .y = {"Binder cumulant"},
              .height = 240,
              .critical = abscissa.x_of(1 / tc, tc)};
  for (const Cast::Member& member : cast.members) {
    if (member.curve != nullptr) {
      const auto marks =
          marks_of(*member.curve, [&](const CurvePoint& p) { return mark(p.beta, p.binder); });
      panel.traces.push_back({"", Style::band, member.colour, marks});
      panel.traces.push_back({"", Style::line, member.colour, marks});
    }
    Trace data{member.label, member.style, member.colour};
    for (const Point& point : member.points) {
      if (point.status == analysis::Status::ok)
        data.marks.push_back(mark(point.beta, point.estimates.binder));
    }
    panel.traces.push_back(std::move(data));
  }
  const Size& largest = cast.members.back().points[0].group.size;
  if (std::abs(exact::aspect_of(cast.critical, largest) - 1) < 0.05) {
    panel.traces.push_back(
        {"universal",
         Style::dashed,
         grey,
         {{range.low, analysis::universal_binder}, {range.high, analysis::universal_binder}}});
  }
  return panel;
}

Figure binder_figure(const Cast& cast) {
  std::vector<Panel> panels{binder_panel(cast, cast.abscissa.range)};
  // A close-up, over the width in which the largest torus is critical.
  const double critical = *panels[0].critical;
  const auto strips = static_cast<double>(cast.members.back().points[0].group.size.strips);
  const double reach = 0.6 * critical / (strips * cast.critical.mass_slope);
  const Range near{critical - reach, critical + reach};
  const Range& all = cast.abscissa.range;
  if (cast.members.size() > 1 && all.low < near.low && near.high < all.high &&
      all.high - all.low > 6 * reach) {
    panels.push_back(binder_panel(cast, near));
    for (Trace& trace : panels[1].traces) trace.label.clear();
  }
  Figure figure = draw(label_of(cast.model), panels);
  figure.name = "binder";
  figure.caption =
      "The Binder cumulants of large tori of one shape cross at Tc, the vertical line, and at "
      "0.61069 if their aspect is 1. The curves are reweighted, with their errors as bands.";
  return figure;
}

std::optional<Figure> peaks_figure(const Cast& cast) {
  Trace simulated{"simulated peak", Style::points, 0};
  Trace exact{"exact peak", Style::open_points, 1};
  for (const Cast::Member& member : cast.members) {
    if (member.curve == nullptr || !member.curve->peak) continue;
    const analysis::Peak& peak = *member.curve->peak;
    const auto strips = static_cast<double>(member.curve->group.size.strips);
    simulated.marks.push_back({strips, peak.specific_heat.value, peak.specific_heat.error});
    exact.marks.push_back({strips, peak.exact_specific_heat});
  }
  if (exact.marks.empty() || exact.marks.front().x == exact.marks.back().x) return std::nullopt;
  Trace slope = slope_trace(cast.critical.amplitude, exact.marks.front().x, exact.marks.back());
  slope.label = "exact amplitude";
  Figure figure = draw(
      label_of(cast.model),
      {{{"strips {/:Italic p}", true}, {"peak of the specific heat"}, {simulated, exact, slope}}});
  figure.name = "peak-height";
  figure.caption =
      "At a fixed shape the peak grows as A ln p, so large sizes should run parallel to the dashed "
      "line.";
  return figure;
}

/// The reweighted c at this beta, if the curve passes it.
std::optional<double> heat_at(const analysis::Curve& curve, double beta) {
  for (const auto& segment : curve.segments) {
    const auto above = std::ranges::upper_bound(segment, beta, {}, &CurvePoint::beta);
    if (above == segment.begin() || above == segment.end()) continue;
    const CurvePoint& below = above[-1];
    return std::lerp(below.specific_heat.value, above->specific_heat.value,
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

std::optional<Figure> collapse_figure(const Cast& cast) {
  const exact::CriticalPoint& critical = cast.critical;
  const double aspect = exact::aspect_of(critical, cast.members.back().points[0].group.size);
  Panel panel{{"{/:Italic p s} (1 − {/:Italic T} / {/:Italic T}_c)"},
              {"[{/:Italic c}({/:Italic T}) − {/:Italic c}({/:Italic T}_c)] / {/:Italic A}"}};
  Range range{0, 0};
  for (const Cast::Member& member : cast.members) {
    const Size& size = member.points[0].group.size;
    const auto at_tc =
        member.curve != nullptr ? heat_at(*member.curve, 1 / critical.tc) : std::nullopt;
    if (!at_tc || !(std::abs(std::log(exact::aspect_of(critical, size) / aspect)) < 0.15)) continue;
    const auto mark = [&](double beta, const analysis::Estimate& heat) {
      const double x =
          static_cast<double>(size.strips) * critical.mass_slope * (1 - 1 / (beta * critical.tc));
      if (!(std::abs(x) <= widest_scaled)) return Mark{0, analysis::undefined};
      range = {std::min(range.low, x), std::max(range.high, x)};
      return Mark{x, (heat.value - *at_tc) / critical.amplitude, heat.error / critical.amplitude};
    };
    panel.traces.push_back(
        {"", Style::line, member.colour, marks_of(*member.curve, [&](const CurvePoint& p) {
           return mark(p.beta, p.specific_heat);
         })});
    Trace data{member.label, member.style, member.colour};
    for (const Point& point : member.points) {
      if (point.status == analysis::Status::ok)
        data.marks.push_back(mark(point.beta, point.estimates.specific_heat));
    }
    panel.traces.push_back(std::move(data));
  }
  if (range.low == range.high) return std::nullopt;
  panel.traces.push_back({"square lattice", Style::dashed, black, limit_curve(aspect, range)});
  Figure figure = draw(label_of(cast.model), {panel});
  figure.name = "collapse";
  figure.caption =
      "Scaled by the exact Tc, amplitude A and mass slope s, growing tori should close in on the "
      "curve of the plain square lattice of the same aspect.";
  return figure;
}

}  // namespace

std::vector<Figure> scaling_figures(const Cast& cast) {
  std::vector<Figure> figures;
  const auto has_curve = [](const Cast::Member& member) { return member.curve != nullptr; };
  if (std::ranges::any_of(cast.members, has_curve)) figures.push_back(binder_figure(cast));
  for (const auto& figure : {peaks_figure(cast), collapse_figure(cast)}) {
    if (figure) figures.push_back(*figure);
  }
  return figures;
}

}  // namespace ising_holes::report
