#include "report/study_figures.hpp"

#include <algorithm>
#include <cmath>

#include "report/exact_figures.hpp"

namespace ising_holes::report {
namespace {

using analysis::Estimate;
using analysis::Point;

/// Spans the points with a small margin, or with a wide one about a lone point.
Abscissa abscissa_of(Abscissa::Kind kind, Range range) {
  if (range.high == 0) return {kind, {0, 0.1}};
  if (range.low == range.high) return {kind, {0.8 * range.low, 1.2 * range.high}};
  const double margin = 0.03 * (range.high - range.low);
  return {kind, {std::max(0.9 * range.low, range.low - margin), range.high + margin}};
}

Estimate estimate_of(Quantity quantity, const Point& point) {
  if (quantity == Quantity::specific_heat) return point.estimates.specific_heat;
  if (quantity == Quantity::energy) return point.estimates.energy;
  const double scale = quantity == Quantity::beta_free_energy ? point.beta : 1;
  return {scale * point.free_energy.value, scale * point.free_energy.error};
}

/// The upper panel of a comparison, and its pulls.
struct Comparison {
  Panel values;
  Panel pulls;
  Trace untrusted{"not converged", Style::open_points, grey};
  double largest_pull = 0;

  Comparison(Quantity quantity, const Abscissa& abscissa, double critical)
      : values{.y = {label_of(quantity)}, .critical = critical},
        pulls{.x = abscissa.axis(),
              .y = {"pull"},
              .height = 110,
              .critical = critical,
              .pulls = true} {}

  void add(const Cast::Member& member, Quantity quantity, const Abscissa& abscissa, double tc,
           exact::Formula formula) {
    const analysis::Group& group = member.points[0].group;
    values.traces.push_back(
        {"", Style::line, member.colour,
         exact_marks({group.model, group.size, {.formula = formula}}, quantity, abscissa)});
    Trace data{member.label, member.style, member.colour};
    Trace distances{"", member.style, member.colour};
    for (const Point& point : member.points) {
      const Estimate estimate = estimate_of(quantity, point);
      const double x = abscissa.x_of(point.beta, tc);
      const double pull = analysis::pull(estimate, value_of(quantity, point.exact, point.beta));
      const bool ok = point.status == analysis::Status::ok;
      (ok ? data : untrusted).marks.push_back({x, estimate.value, estimate.error});
      if (!ok || !std::isfinite(pull)) continue;
      distances.marks.push_back({x, pull});
      largest_pull = std::max(largest_pull, std::abs(pull));
    }
    values.traces.push_back(std::move(data));
    pulls.traces.push_back(std::move(distances));
  }

  Figure finish(const std::string& title) {
    if (!untrusted.marks.empty()) values.traces.push_back(untrusted);
    const double reach = std::max(3.9, 1.2 * largest_pull);
    pulls.y.range = {-reach, reach};
    return draw(title, {values, pulls});
  }
};

Figure comparison_figure(const Cast& cast, Quantity quantity, exact::Formula formula) {
  const Abscissa& abscissa = cast.abscissa;
  const double critical = abscissa.x_of(1 / cast.critical.tc, cast.critical.tc);
  Comparison comparison(quantity, abscissa, critical);
  for (const Cast::Member& member : cast.members) {
    comparison.add(member, quantity, abscissa, cast.critical.tc, formula);
  }
  std::vector<Trace>& traces = comparison.values.traces;
  const bool printed = formula == exact::Formula::printed;
  traces.push_back({printed ? "as printed" : "exact torus", Style::line, grey});
  traces.push_back({"infinite", Style::dashed, black,
                    exact_marks({cast.model, {}, {.formula = formula}}, quantity, abscissa)});
  if (quantity == Quantity::specific_heat) {
    const std::size_t infinite = traces.size() - 1;
    traces.push_back({"decoupled", Style::dotted, black,
                      exact_marks({cast.model, {}, {formula, true}}, quantity, abscissa)});
    std::vector<Trace> all = traces;
    all.push_back(comparison.untrusted);
    comparison.values.y.range = range_under_spikes(all, {{infinite, critical}}, abscissa);
  }
  return comparison.finish(label_of(cast.model));
}

Figure named(Figure figure, std::string name, std::string caption) {
  figure.name = std::move(name);
  figure.caption = std::move(caption);
  return figure;
}

}  // namespace

Cast cast_of(const analysis::Results& results, Points points, bool against_beta) {
  const Model& model = points[0].group.model;
  const auto [hottest, coldest] = std::ranges::minmax(points, {}, &Point::beta);
  Cast cast{model, exact::critical_point(model),
            against_beta || hottest.beta == 0
                ? abscissa_of(Abscissa::beta, {hottest.beta, coldest.beta})
                : abscissa_of(Abscissa::temperature, {coldest.temperature, hottest.temperature})};
  std::vector<Points> groups = split_by_group(points);
  if (groups.size() > most_groups_drawn)
    groups.erase(groups.begin(), groups.end() - most_groups_drawn);
  const std::string& first_algorithm = points[0].group.algorithm;
  const bool both = points.back().group.algorithm != first_algorithm;
  int colour = -1;
  for (const Points own : groups) {
    const analysis::Group& group = own[0].group;
    const bool second = group.algorithm != first_algorithm;
    if (!second || colour < 0) ++colour;
    cast.members.push_back({own, curve_of(results, group),
                            label_of(group.size) + (!both                        ? ""
                                                    : group.algorithm == "wolff" ? " Wolff"
                                                                                 : " SW"),
                            colour, second ? Style::open_points : Style::points});
  }
  return cast;
}

std::vector<Figure> comparison_figures(const Cast& cast, exact::Formula formula) {
  std::vector<Figure> figures{
      named(comparison_figure(cast, Quantity::specific_heat, formula), "specific-heat",
            "Each size's points should lie on the exact curve of that same torus, with about 19 in "
            "20 of the pulls in the grey band. The infinite lattice diverges at Tc, the vertical "
            "line; the decoupled one, whose strings are cut, has only a rounded peak."),
      named(comparison_figure(cast, Quantity::energy, formula), "energy",
            "The energy's errors are usually smaller than its symbols, so the pulls show the "
            "agreement.")};
  const auto has_free_energy = [](const Cast::Member& member) {
    return std::ranges::any_of(
        member.points, [](const Point& point) { return std::isfinite(point.free_energy.value); });
  };
  const bool measured = std::ranges::any_of(cast.members, has_free_energy);
  const Quantity quantity =
      cast.abscissa.kind == Abscissa::beta ? Quantity::beta_free_energy : Quantity::free_energy;
  if (measured) {
    figures.push_back(named(comparison_figure(cast, quantity, formula), "free-energy",
                            "The free energy is chained from β = 0 by simulation alone, so each "
                            "pull inherits those before it and they move together."));
  } else {
    Figure figure = exact_figure({.models = {cast.model},
                                  .options = {.formula = formula},
                                  .quantity = quantity,
                                  .abscissa = cast.abscissa});
    figures.push_back(named(figure, "free-energy",
                            "The exact free energy of the infinite lattice. It has no simulated "
                            "points, since this study does not reach here from β = 0."));
  }
  return figures;
}

Figure models_figure(const std::vector<Cast>& casts, exact::Formula formula) {
  std::vector<Model> models;
  Range range{HUGE_VAL, 0};
  for (const Cast& cast : casts) {
    models.push_back(cast.model);
    for (const Point& point : cast.members.back().points) {
      const double reduced = point.temperature / cast.critical.tc;
      if (std::isfinite(reduced))
        range = {std::min(range.low, reduced), std::max(range.high, reduced)};
    }
  }
  const Abscissa abscissa = abscissa_of(Abscissa::reduced, range.high > 0 ? range : Range{1, 1});
  const ModelLabels labels = label_models(models);
  Comparison comparison(Quantity::specific_heat, abscissa, 1);
  for (std::size_t i = 0; i < casts.size(); ++i) {
    Cast::Member member = casts[i].members.back();
    member.label = labels.own[i] + ", " + label_of(member.points[0].group.size);
    member.colour = static_cast<int>(i);
    member.style = Style::points;
    comparison.add(member, Quantity::specific_heat, abscissa, casts[i].critical.tc, formula);
  }
  return named(comparison.finish(labels.shared), "models",
               "The largest torus of each model, on its exact curve: the weaker the ties between "
               "strips, the more the peak at Tc gives way to the strips' own rounded one.");
}

}  // namespace ising_holes::report
