#pragma once

#include <string>
#include <vector>

#include "app/api/call.hpp"
#include "app/report/exact_figures.hpp"
#include "app/report/table.hpp"
#include "app/study/temperature.hpp"
#include "exact/query.hpp"

/// The exact solution at given temperatures, and at the critical point.
namespace ising_holes::api {

struct ExactRequest {
  std::vector<Model> models{};
  std::vector<Size> sizes{};  ///< None for the infinite lattice.
  std::vector<double> temperatures{};
  study::Unit unit = study::Unit::absolute;
  exact::Options options{};
  bool per_site = false;
  int digits = 0;  ///< Up to exact::max_digits, or 0 for doubles.
  /// Each size is taken with each of these. If there are none, a size keeps its own boundary.
  std::vector<Boundary> boundaries{};
  bool kinds = false;  ///< Also the energy and the specific heat of each kind of bond.
};

/// A row for each model, boundary, size and temperature, nested in that order and each in the order
/// given.
report::Document exact_values(const ExactRequest& request, const ShouldStop& should_stop = {});

/// Smooth curves over the whole range of the temperatures.
report::Figure exact_figure(const ExactRequest& request, report::Ordinate quantity);

struct CriticalRequest {
  std::vector<Model> models{};
  int digits = 0;
  /// For a table: T_c has all 17 digits as text, so that a copy of it is the critical point itself.
  bool for_people = false;
};

/// A row for each model. A value beyond the range of a double is a report::Decimal.
report::Document critical_points(const CriticalRequest& request,
                                 const ShouldStop& should_stop = {});

using report::critical_figure;

/// A unit of temperature, as the solution and the figures name it.
exact::Scale scale_of(study::Unit unit);
report::Abscissa::Kind abscissa_of(study::Unit unit);

/// Throws a study::KeyError with this key at once if the lattice is out of reach.
void require_within_reach(const std::string& key, const Model& model, const Size& size,
                          const exact::Options& options = {});

}  // namespace ising_holes::api
