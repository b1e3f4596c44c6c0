#pragma once

#include <span>

#include "app/report/figures/chart.hpp"
#include "exact/solution.hpp"
#include "model/geometry.hpp"
#include "model/unit.hpp"

/// The axes and the labels that figures share.
namespace ising_holes::report {

/// The horizontal axis of a plot against temperature.
struct Abscissa {
  Unit unit = Unit::absolute;
  Range range{};

  [[nodiscard]] double x_of(double beta, double tc) const { return beta_of(beta, unit, tc); }
  [[nodiscard]] double beta_at(double x, double tc) const { return beta_of(x, unit, tc); }
  [[nodiscard]] double critical_x(double tc) const { return x_of(1 / tc, tc); }

  /// Logarithmic if it spans a factor of 30 in temperature.
  [[nodiscard]] Axis axis() const;
};

/// What the vertical axis shows.
enum class Ordinate { specific_heat, energy, entropy, free_energy, beta_free_energy };

std::string label_of(Ordinate quantity);
double value_of(Ordinate quantity, const exact::Thermodynamics& state, double beta);

/// A range of c that shows all the traces, but lets their spikes run off its top.
Range range_under_spikes(std::vector<Trace> traces, const Abscissa& abscissa);

/// The line of this slope against ln x that ends at `last`, back to x = `first`.
Trace slope_trace(std::string label, double slope, double first, const Mark& last);

/// A curve that two labels tell from the others, such as its model and its temperature.
struct TwiceLabelled {
  std::string first;
  std::string second;
  Marks marks{};
  std::optional<double> spike{};
};

/// A line for each curve. Where that makes the legend shorter, the colour tells one label and the
/// dashes the other.
std::vector<Trace> lines_of(const std::vector<TwiceLabelled>& curves);

/// "N = 6, m = 4, n = 4, J = 1, J′ = 1" and "4×24" or "4×24 open", as a figure writes them. The
/// infinite lattice has no label.
std::string label_of(const Geometry& geometry);
std::string label_of(const std::optional<Size>& size);

/// "6, 3, 3", or "1, 2, …, 12" if there are many.
std::string values_label(const std::vector<double>& values);

/// "N = 3, 4×24" from its two parts, either of which may be empty.
std::string joined(const std::string& first, const std::string& second);

/// What a set of models has in common, and what sets each apart: "N = 3" and "m = 4, n = 4".
struct ModelLabels {
  std::string shared;
  std::vector<std::string> own;
};

ModelLabels label_models(std::span<const Geometry> geometries);
/// The same as plain text, for tables.
ModelLabels plain_labels(std::span<const Geometry> geometries);

/// The member `geometry` of each item.
template <class Item>
std::vector<Geometry> geometries_in(const std::vector<Item>& items) {
  std::vector<Geometry> geometries;
  geometries.reserve(items.size());
  for (const Item& item : items) geometries.push_back(item.geometry);
  return geometries;
}

/// The parameter that takes the most values among some models, as the axis of a figure.
struct ParameterAxis {
  explicit ParameterAxis(std::span<const Geometry> geometries);

  Axis axis;
  std::string title;  ///< The parameters that all the models share.
  /// The models that differ only along the axis form a curve, which the other parameters label.
  std::vector<std::string> curves;
  std::vector<int> curve_of;  ///< Of each model.
  std::vector<double> x;      ///< Of each model.
};

}  // namespace ising_holes::report
