#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/comparison/exact_scaling.hpp"
#include "app/report/figures/study_figures.hpp"
#include "app/report/tables/reasons.hpp"

namespace ising_holes::report {
namespace {

using analysis::CurvePoint;
using analysis::Point;

/// A magnetic quantity, and how its figure shows it.
struct MagneticQuantity {
  const char* name;
  const char* axis;
  double universal;  ///< Where the curves of different sizes cross, if they do.
  double highest;    ///< What lies above this is far from T_c, and would squeeze the crossing.
  const char* figure;
  const char* caption;
  bool logarithmic = false;
};

const MagneticQuantity drawn_magnetization{"abs_magnetization", "magnetization ⟨|{/:Italic m}|⟩",
                                           analysis::undefined, HUGE_VAL,
                                           "magnetization",     "The mean of |m| for each size."};
const MagneticQuantity drawn_susceptibility{
    "susceptibility",
    "susceptibility χ",
    analysis::undefined,
    HUGE_VAL,
    "susceptibility",
    "The susceptibility of each size, from the fluctuation of |m|.",
    true};
const MagneticQuantity crossing_binder{
    "binder",
    "Binder cumulant",
    analysis::universal_binder,
    1,
    "binder",
    "The Binder cumulant of each size, which is 2/3 if the whole lattice is ordered and 0 if it "
    "has many independent parts."};
const MagneticQuantity crossing_length{"xi2_over_l",
                                       "ξ_2 / {/:Italic L}",
                                       analysis::universal_xi2_over_l,
                                       2.5,
                                       "correlation-length",
                                       "The second-moment length over the lattice's own, as the "
                                       "geometric mean of the directions that are joined."};

/// The curves within a range of the model's abscissa.
Panel magnetic_panel(const PlottedModel& plotted, const MagneticQuantity& quantity,
                     const Range& range) {
  const double tc = plotted.tc();
  const Abscissa abscissa{plotted.abscissa.unit, range};
  const auto mark = [&](double beta, const analysis::Quantities& quantities) {
    const analysis::Estimate estimate = quantities[quantity.name];
    const bool shown = estimate.value <= quantity.highest && std::isfinite(estimate.error);
    return Mark{abscissa.x_of(beta, tc), shown ? estimate.value : analysis::undefined,
                estimate.error};
  };
  Panel panel{
      .x = abscissa.axis(), .y = {quantity.axis}, .height = 240, .critical = plotted.critical_x()};
  for (const PlottedSeries& series : plotted.series) {
    Trace data{series.label, series.style, series.colour};
    for (const Point& point : series.points) {
      const Mark own = mark(point.beta, point.estimates.quantities);
      if (point.is_ok() && std::isfinite(own.y)) data.marks.push_back(own);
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
    return plotted.critical && analysis::has_universal_values(*plotted.critical, series.size());
  };
  if (!panel.traces.empty() && std::isfinite(quantity.universal) &&
      std::ranges::any_of(plotted.series, is_universal)) {
    panel.traces.push_back({"universal on a torus",
                            Style::dashed,
                            grey,
                            {{range.low, quantity.universal}, {range.high, quantity.universal}}});
  }
  return panel;
}

/// Sentences about the points and curves that the figure lacks, and why.
std::string omissions_of(const PlottedModel& plotted, const MagneticQuantity& quantity) {
  std::map<std::string, std::size_t> left_out;
  std::vector<std::string> gaps;
  for (const PlottedSeries& series : plotted.series) {
    for (const Point& point : series.points) {
      if (!point.is_ok()) {
        ++left_out[fmt::format("its chain is {}", status_of(point))];
      } else if (const auto reason =
                     point.estimates.reasons[analysis::quantity_index(quantity.name)];
                 reason != analysis::Reason::none) {
        ++left_out[explain({reason})];
      } else if (point.estimates.quantities[quantity.name].value > quantity.highest) {
        ++left_out[plotted.critical ? "it lies far above the crossing" : "it lies far above 1"];
      }
    }
    if (series.curve != nullptr && !series.curve->gaps.empty()) gaps.push_back(series.label);
  }
  std::vector<std::string> sentences;
  sentences.reserve(left_out.size() + 1);
  for (const auto& [cause, count] : left_out)
    sentences.push_back(fmt::format("A point is left out where {} ({} in all).", cause, count));
  if (!gaps.empty())
    sentences.push_back(
        fmt::format("There is no curve for {} where its temperatures overlap too little.",
                    fmt::join(gaps, " or ")));
  return fmt::to_string(fmt::join(sentences, " "));
}

std::string caption_of(const std::vector<Panel>& panels, const MagneticQuantity& quantity) {
  const auto count = [&](Style style) {
    return std::ranges::count(panels[0].traces, style, &Trace::style);
  };
  std::string caption = quantity.caption;
  if (count(Style::band) > 0) caption += " Curves are reweighted, with their errors as bands.";
  if (count(Style::dashed) > 0) {
    caption +=
        fmt::format(" The dashed line is at {:.5f}, the value of large tori of aspect 1 at Tc.",
                    quantity.universal);
  }
  if (panels.size() > 1) caption += " The lower panel is a closer view.";
  return caption;
}

/// The range in which the largest lattice is critical, if curves cross there and the figure is too
/// wide to show that.
std::optional<Range> close_up(const PlottedModel& plotted, const MagneticQuantity& quantity) {
  if (!plotted.critical || !std::isfinite(quantity.universal)) return std::nullopt;
  const Range& all = plotted.abscissa.range;
  const double critical = plotted.abscissa.critical_x(plotted.critical->tc);
  const auto strips = static_cast<double>(plotted.series.back().size().strips);
  const double reach = 0.6 * critical / (strips * plotted.critical->mass_slope);
  const Range near{critical - reach, critical + reach};
  const auto alike = std::ranges::count_if(plotted.series, [&](const PlottedSeries& series) {
    return is_shaped_like_largest(plotted, series);
  });
  const bool helps =
      alike > 1 && all.low < near.low && near.high < all.high && all.high - all.low > 6 * reach;
  return helps ? std::optional(near) : std::nullopt;
}

std::optional<Figure> magnetic_figure(const PlottedModel& plotted,
                                      const MagneticQuantity& quantity) {
  std::vector<Panel> panels{magnetic_panel(plotted, quantity, plotted.abscissa.range)};
  if (panels[0].traces.empty()) return std::nullopt;
  panels[0].y.logarithmic = quantity.logarithmic;
  if (const auto near = close_up(plotted, quantity)) {
    panels.push_back(magnetic_panel(plotted, quantity, *near));
    for (Trace& trace : panels[1].traces) trace.label.clear();
  }
  Figure figure =
      draw(label_of(plotted.geometry), panels, quantity.figure, caption_of(panels, quantity));
  figure.note = omissions_of(plotted, quantity);
  return figure;
}

}  // namespace

std::vector<Figure> magnetic_figures(const PlottedModel& plotted) {
  std::vector<Figure> figures;
  for (const MagneticQuantity* quantity :
       {&drawn_magnetization, &drawn_susceptibility, &crossing_binder, &crossing_length}) {
    if (auto figure = magnetic_figure(plotted, *quantity)) figures.push_back(std::move(*figure));
  }
  return figures;
}

}  // namespace ising_holes::report
