#pragma once

#include <optional>
#include "app/report/figures/axes.hpp"
#include "app/report/tables/summary.hpp"

/// The results of one model, as all its figures arrange them.
namespace ising_holes::report {

/// These keep a large study's report readable and quick.
inline constexpr std::size_t most_models_drawn = 8;
inline constexpr std::size_t most_groups_drawn = 12;

/// The points of one group, and how figures show them.
struct PlottedSeries {
  Points points;
  const analysis::Curve* curve;  ///< May be null.
  std::string label;
  int colour;
  Style style;

  [[nodiscard]] const Size& size() const { return points[0].group.size; }
};

struct PlottedModel {
  Geometry geometry;
  std::optional<exact::CriticalPoint> critical;  ///< A drawn cell may have none, or none in reach.
  Abscissa abscissa;
  std::vector<PlottedSeries> series{};  ///< Its most_groups_drawn largest, by rising area.
  std::vector<const analysis::Scaling*> scalings{};

  /// Undefined without a critical point. The model's own abscissa does not need it.
  [[nodiscard]] double tc() const { return critical ? critical->tc : analysis::undefined; }
  [[nodiscard]] std::optional<double> critical_x() const {
    return critical ? std::optional(abscissa.critical_x(critical->tc)) : std::nullopt;
  }
};

bool is_shaped_like_largest(const PlottedModel& plotted, const PlottedSeries& series);

/// One mark for each point of a curve, with a break between segments.
template <class MarkOf>
Marks marks_of(const analysis::Curve& curve, MarkOf mark_of) {
  Marks marks;
  for (const auto& segment : curve.segments) {
    for (const analysis::CurvePoint& point : segment) marks.push_back(mark_of(point));
    marks.push_back({0, analysis::undefined});
  }
  return marks;
}

/// `points` are those of one model. The axis is beta if asked for, and T otherwise.
PlottedModel plotted_model(const analysis::Results& results, Points points,
                           const std::optional<exact::CriticalPoint>& critical, bool against_beta);

/// Spans a range with a small margin, or with a wide one if an axis could not tell its ends apart.
Abscissa abscissa_over(Unit unit, Range range);

}  // namespace ising_holes::report
