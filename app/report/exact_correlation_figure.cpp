#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/parallel.hpp"
#include "app/report/exact_figures.hpp"
#include "exact/query.hpp"

namespace ising_holes::report {
namespace {

constexpr double gap_in_curve = std::numeric_limits<double>::quiet_NaN();

/// Every distance up to 10, and then steps of a tenth, which look smooth on a logarithmic axis.
std::vector<std::int64_t> distances_up_to(std::int64_t farthest) {
  std::vector<std::int64_t> distances{1};
  while (distances.back() < farthest) {
    distances.push_back(std::min(farthest, distances.back() + 1 + distances.back() / 10));
  }
  return distances;
}

/// A T_c that was typed to six digits counts.
bool is_near_critical(double beta, double tc) { return std::abs(beta * tc - 1) < 1e-5; }

/// At most `most` of the values, in order and evenly spread over the list. The first that is
/// `needed` takes the place of the nearest.
std::vector<double> thinned(std::vector<double> values, std::size_t most,
                            const std::function<bool(double)>& needed) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() <= most) return values;
  std::vector<double> kept;
  for (std::size_t i = 0; i < most; ++i) {
    kept.push_back(values[i * (values.size() - 1) / std::max<std::size_t>(1, most - 1)]);
  }
  if (const auto found = std::ranges::find_if(values, needed); found != values.end())
    *std::ranges::min_element(kept, {}, [&](double x) { return std::abs(x - *found); }) = *found;
  return kept;
}

std::vector<Mark> correlation_marks(const Model& model, const std::optional<Size>& size,
                                    double beta, std::int64_t farthest) {
  // Distances past the limit can only be asked for the long way round a torus, so are not drawn.
  const std::vector<std::int64_t> distances =
      distances_up_to(std::min(farthest, exact::max_distance));
  const std::vector<double> values = exact::string_correlations(model, size, beta, distances);
  std::vector<Mark> marks;
  for (std::size_t i = 0; i < values.size(); ++i) {
    marks.push_back({static_cast<double>(distances[i]), values[i] > 0 ? values[i] : gap_in_curve});
  }
  return marks;
}

Panel distance_panel(const CorrelationCurves& request, const ModelLabels& labels) {
  const std::size_t lattices = request.models.size() * request.sizes.size();
  limit_curves(lattices);
  const double first_tc = exact::critical_point(request.models[0]).tc;
  const std::vector<double> temperatures = thinned(
      request.temperatures, std::min(palette.size(), most_curves / lattices), [&](double x) {
        return is_near_critical(Abscissa{request.unit}.beta_at(x, first_tc), first_tc);
      });
  Panel panel{{"distance {/:Italic r}, in strings", true}, {"correlation ⟨{/:Italic u u}⟩", true}};
  std::optional<Trace> critical_slope;
  double least = 1;
  for (std::size_t i = 0; i < request.models.size(); ++i) {
    const double tc = exact::critical_point(request.models[i]).tc;
    for (std::size_t j = 0; j < request.sizes.size(); ++j) {
      for (const double x : temperatures) {
        const double beta = Abscissa{request.unit}.beta_at(x, tc);
        const std::string lattice = label_with_size(labels.own[i], request.sizes[j]);
        Trace trace{fmt::format("{}{}{} = {:.5g}", lattice, lattice.empty() ? "" : ", ",
                                std::array{"T", "T/T_c", "β"}[request.unit], x),
                    Style::line, static_cast<int>(panel.traces.size())};
        trace.marks =
            correlation_marks(request.models[i], request.sizes[j], beta, request.farthest[j]);
        if (trace.marks.size() == 1) trace.style = Style::points;
        for (const Mark& mark : trace.marks) least = std::fmin(least, mark.y);
        if (is_near_critical(beta, tc)) {
          // The line lies a little above the curve, so that both can be seen.
          const Mark middle = trace.marks[trace.marks.size() / 2];
          critical_slope = {"slope −1/4", Style::dashed, grey, trace.marks};
          for (Mark& mark : critical_slope->marks) {
            mark.y = 1.15 * middle.y * std::pow(mark.x / middle.x, -0.25);
          }
        }
        panel.traces.push_back(std::move(trace));
      }
    }
  }
  if (critical_slope) panel.traces.push_back(*critical_slope);
  // An exponential decay would leave no room for a power law, so the axis stops at three decades.
  const bool all_small = std::ranges::none_of(
      panel.traces, [](const Trace& trace) { return trace.marks[0].y > 0.01; });
  if (least < 1e-3 && !all_small) panel.y.range = Range{1e-3, 1.3};
  return panel;
}

/// An even grid over the axis, and points that close in on T_c from both sides.
std::vector<double> temperature_grid(const Abscissa& abscissa, double critical) {
  const auto [low, high] = abscissa.range;
  std::vector<double> grid;
  for (int i = 0; i <= 150; ++i) {
    grid.push_back(abscissa.axis().logarithmic ? low * std::pow(high / low, i / 150.0)
                                               : std::lerp(low, high, i / 150.0));
  }
  for (int step = 4; step <= 24; ++step) {  // Quarter decades, from 0.1 to 1e-6.
    for (const double side : {-1.0, 1.0})
      grid.push_back(critical * (1 + side * std::pow(10, -step / 4.0)));
  }
  grid.push_back(critical);
  std::erase_if(grid, [&](double x) { return x < abscissa.range.low || x > abscissa.range.high; });
  std::ranges::sort(grid);
  return grid;
}

/// The magnetization over the two correlation lengths, against temperature.
std::vector<Panel> order_panels(const std::vector<Model>& models, const Abscissa& abscissa,
                                const ModelLabels& labels) {
  Panel magnetization{.y = {"string magnetization", false, Range{0, 1.05}}, .height = 160};
  Panel lengths{.x = abscissa.axis(), .y = {"correlation length ξ", true}, .height = 200};
  double least = HUGE_VAL, most = 0;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const double tc = exact::critical_point(models[i]).tc, critical = abscissa.x_of(1 / tc, tc);
    const std::vector<double> grid = temperature_grid(abscissa, critical);
    std::vector<exact::OrderAndLengths> values(grid.size(),
                                               {gap_in_curve, gap_in_curve, gap_in_curve});
    analysis::parallel_for(grid.size(), [&](std::size_t k) {
      try {
        values[k] = exact::order_and_lengths(
            models[i], grid[k] == critical ? 1 / tc : abscissa.beta_at(grid[k], tc));
      } catch (const exact::AccuracyError&) {
        return;  // The curves have a gap there.
      }
    });
    const int colour = models.size() > 1 ? static_cast<int>(i) : black;
    Trace order{labels.own[i], Style::line, colour};
    Trace along{i == 0 ? "horizontal, in columns" : "", Style::line, colour};
    Trace across{i == 0 ? "vertical, in rows" : "", Style::dashed, colour};
    for (std::size_t k = 0; k < grid.size(); ++k) {
      order.marks.push_back({grid[k], values[k].string_magnetization});
      for (const auto& [trace, xi] :
           {std::pair{&along, values[k].xi_horizontal}, {&across, values[k].xi_vertical}}) {
        trace->marks.push_back({grid[k], xi > 0 ? xi : gap_in_curve});
        // The lengths run off the top within half a percent of the range from T_c.
        const bool away = std::abs(grid[k] - critical) >
                          0.005 * std::min(critical, abscissa.range.high - abscissa.range.low);
        if (away && xi > 0 && std::isfinite(xi))
          least = std::min(least, xi), most = std::max(most, xi);
      }
    }
    magnetization.traces.push_back(order);
    lengths.traces.insert(lengths.traces.end(), {along, across});
    if (models.size() == 1) magnetization.critical = lengths.critical = critical;
  }
  if (most > 0) lengths.y.range = Range{least / 1.3, most * 1.3};
  return {magnetization, lengths};
}

}  // namespace

Figure exact_correlation_figure(const CorrelationCurves& request) {
  const ModelLabels labels = label_models(request.models);
  std::vector<Panel> panels{distance_panel(request, labels)};
  const auto [low, high] = std::ranges::minmax(request.temperatures);
  if (low < high) {
    for (const Panel& panel : order_panels(request.models, {request.unit, {low, high}}, labels)) {
      panels.push_back(panel);
    }
  }
  return draw(labels.shared, panels);
}

}  // namespace ising_holes::report
