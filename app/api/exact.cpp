#include "app/api/exact.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/study/key_error.hpp"
#include "app/study/values.hpp"

namespace ising_holes::api {
namespace {

/// The number's digits if it has them, or else its double.
report::Cell cell_of(const exact::Number& number) {
  if (number.text.empty()) return number.value;
  return report::Decimal{number.text};
}

std::vector<Size> sizes_of(const ExactRequest& request) {
  const auto is_open = [](Boundary boundary) { return boundary != Boundary::periodic; };
  if (request.sizes.empty() && std::ranges::any_of(request.boundaries, is_open)) {
    throw study::KeyError({"an open boundary needs a size, since the infinite lattice has no edges",
                           study::Remedy::give_size, "size"});
  }
  if (request.boundaries.empty()) return request.sizes;
  limit_rows(request.boundaries.size(), request.sizes.size());
  std::vector<Size> sizes;
  for (const Boundary boundary : request.boundaries) {
    for (const Size& size : request.sizes) sizes.push_back({size.strips, size.strings, boundary});
  }
  return sizes;
}

std::vector<exact::Query> queries_of(const ExactRequest& request) {
  std::vector<exact::Query> queries(1);
  queries[0].scale = scale_of(request.unit);
  queries[0].options = request.options;
  queries[0].per_site = request.per_site;
  const auto multiply = [&](auto field, const auto& values) {
    limit_rows(queries.size(), values.size());
    queries = study::multiply_out(queries, field, values);
  };
  multiply(&exact::Query::model, request.models);
  if (const std::vector<Size> sizes = sizes_of(request); !sizes.empty()) {
    multiply(&exact::Query::size, std::vector<std::optional<Size>>(sizes.begin(), sizes.end()));
    for (const exact::Query& query : queries) {
      require_within_reach("size", query.model, query.size.value_or(Size{}), query.options);
    }
  }
  multiply(&exact::Query::temperature, request.temperatures);
  return queries;
}

report::Row row_of(const exact::Query& query, const exact::StateNumbers& state) {
  report::Cell strips, strings, boundary;
  if (query.size) {
    strips = query.size->strips, strings = query.size->strings;
    boundary = std::string(name(query.size->boundary));
  }
  return report::model_row(
      query.model,
      {strips, strings, cell_of(state.temperature), cell_of(state.beta), cell_of(state.free_energy),
       cell_of(state.energy), cell_of(state.entropy), cell_of(state.specific_heat), boundary});
}

report::Row critical_row(const Model& model, int digits, bool for_people) {
  exact::CriticalNumbers point = exact::solve_critical(model, digits);
  if (digits == 0 && !std::isnormal(point.amplitude.value)) {
    // The amplitude and the velocity are beyond the range of a double, but not of text.
    const exact::CriticalNumbers wide = exact::solve_critical(model, for_people ? 10 : 16);
    point.amplitude = wide.amplitude;
    point.velocity = wide.velocity;
  }
  // All of the double, so that `exact` takes a copy of it for the critical point.
  if (digits == 0 && for_people) point.tc.text = fmt::format("{:#.17g}", point.tc.value);
  const exact::Peak rounded = report::rounded_peak_of(model);
  return report::model_row(model,
                           {cell_of(point.tc), cell_of(point.amplitude), cell_of(point.velocity),
                            cell_of(point.mass_slope), rounded.temperature, rounded.specific_heat});
}

}  // namespace

exact::Scale scale_of(study::Unit unit) {
  if (unit == study::Unit::absolute) return exact::Scale::temperature;
  return unit == study::Unit::tc ? exact::Scale::tc : exact::Scale::beta;
}

report::Abscissa::Kind abscissa_of(study::Unit unit) {
  if (unit == study::Unit::absolute) return report::Abscissa::temperature;
  return unit == study::Unit::tc ? report::Abscissa::reduced : report::Abscissa::beta;
}

void require_within_reach(const std::string& key, const Model& model, const Size& size,
                          const exact::Options& options) {
  if (const auto cause = exact::why_out_of_reach(model, size, options))
    throw study::KeyError({*cause, study::Remedy::none, key});
}

report::Document exact_values(const ExactRequest& request, const ShouldStop& should_stop) {
  const std::vector<exact::Query> queries = queries_of(request);
  report::Table table =
      report::model_table({"strips", "strings", "temperature", "beta", "free_energy", "energy",
                           "entropy", "specific_heat", "boundary"});
  for (const char* kind : {"horizontal", "strip", "string"}) {
    if (!request.kinds) break;
    table.columns.push_back(fmt::format("energy_{}", kind));
    table.columns.push_back(fmt::format("specific_heat_{}", kind));
  }
  table.rows.resize(queries.size());
  for_each_index(queries.size(), should_stop, [&](std::size_t i) {
    table.rows[i] = row_of(queries[i], exact::solve(queries[i], request.digits));
    if (!request.kinds) return;
    for (const exact::Number& share : exact::solve_kinds(queries[i], request.digits)) {
      table.rows[i].push_back(cell_of(share));
    }
  });
  return {std::move(table)};
}

report::Figure exact_figure(const ExactRequest& request, report::Ordinate quantity) {
  const auto [low, high] = std::ranges::minmax_element(request.temperatures);
  if (request.temperatures.empty() || *low == *high)
    throw study::KeyError(
        {"a plot needs a range of temperatures", study::Remedy::give_range, "temperature"});
  queries_of(request);  // Refuses what is out of reach before any curve is begun.
  report::CurveRequest curves{request.models};
  curves.sizes = sizes_of(request);
  curves.options = request.options;
  curves.per_site = request.per_site;
  curves.quantity = quantity;
  curves.abscissa = {abscissa_of(request.unit), {*low, *high}};
  curves.kinds = request.kinds;
  return report::exact_figure(curves);
}

report::Document critical_points(const CriticalRequest& request, const ShouldStop& should_stop) {
  report::Table table =
      report::model_table({"tc", "amplitude", "velocity", "mass_slope", "rounded_peak_temperature",
                           "rounded_peak_specific_heat"});
  table.rows.resize(request.models.size());
  for_each_index(table.rows.size(), should_stop, [&](std::size_t i) {
    table.rows[i] = critical_row(request.models[i], request.digits, request.for_people);
  });
  return {std::move(table)};
}

}  // namespace ising_holes::api
