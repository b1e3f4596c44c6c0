#pragma once

#include <vector>

#include "api/call.hpp"
#include "exact/query.hpp"
#include "report/exact_figures.hpp"
#include "report/table.hpp"
#include "study/temperature.hpp"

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
};

/// A row for each model, size and temperature, nested in that order and each in the order given.
report::Document exact_values(const ExactRequest& request, const ShouldStop& should_stop = {});

/// Smooth curves over the whole range of the temperatures.
report::Figure exact_figure(const ExactRequest& request, report::Quantity quantity);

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

}  // namespace ising_holes::api
