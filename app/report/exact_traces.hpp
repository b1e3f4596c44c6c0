#pragma once

#include <map>
#include <optional>
#include <string>

#include "app/report/chart.hpp"
#include "exact/solution.hpp"

/// Exact curves for figures.
namespace ising_holes::report {

/// The horizontal axis of a plot against temperature.
struct Abscissa {
  enum Kind { temperature, reduced, beta };

  Kind kind = temperature;
  Range range{};

  [[nodiscard]] double x_of(double inverse_temperature, double tc) const;
  [[nodiscard]] double beta_at(double x, double tc) const;
  /// Logarithmic if it spans a factor of 30 in temperature.
  [[nodiscard]] Axis axis() const;
};

/// What the vertical axis shows.
enum class Ordinate { specific_heat, energy, entropy, free_energy, beta_free_energy };

std::string label_of(Ordinate quantity);
double value_of(Ordinate quantity, const exact::Thermodynamics& state, double beta);

/// "N = 6, m = 4, n = 4, J = 1, J′ = 1" and "4×24" or "4×24 open", as a figure writes them.
std::string label_of(const Model& model);
std::string label_of(const Size& size);

struct ExactCurve {
  Model model{};
  std::optional<Size> size{};  ///< None for the infinite lattice.
  exact::Options options{};
  bool per_site = false;
  /// If set, only this kind of bond's share of e or c: 0 is horizontal, 1 strip and 2 string.
  std::optional<std::size_t> kind{};
};

/// A value that the exact solution cannot vouch for leaves a gap.
std::vector<Mark> exact_marks(const ExactCurve& curve, Ordinate quantity, const Abscissa& abscissa);

/// A range of c that shows all the traces, but lets the spikes of infinite lattices run off its
/// top. `spikes` has the x of each such trace's spike, by the trace's index.
Range range_under_spikes(std::vector<Trace> traces, const std::map<std::size_t, double>& spikes,
                         const Abscissa& abscissa);

}  // namespace ising_holes::report
