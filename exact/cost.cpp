#include "exact/cost.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "exact/cell_plan.hpp"
#include "exact/quadrature.hpp"

namespace ising_holes::exact {
namespace {

/// A node costs N matrix powers, each of 8 products a step. Timed against a product, the roots and
/// divisions of each power cost 60 more, and the logarithms of the node 200.
double products_per_node(const Model& model) {
  return 200 +
         static_cast<double>(model.string_spacing) * (60 + 8 * steps_to(model.strip_width + 1));
}

bool is_split_by_wave_number(const Query& query) {
  return query.size && joins_top_and_bottom(query.size->boundary) && !query.options.decoupled;
}

}  // namespace

double steps_to(std::int64_t power) {
  const auto bits = static_cast<std::uint64_t>(power);
  return power < 1 ? 0 : static_cast<double>(std::bit_width(bits) + std::popcount(bits) - 2);
}

double odd_nodes(std::int64_t count, int digits) {
  const double half = std::ceil(static_cast<double>(count) / 2);
  const double order = error_exponent(digits) / 2.2;
  return std::min(half, order * (2 + std::max(0.0, std::log2(half / order) / 2)));
}

bool has_open_sides(const Query& query) {
  return !query.geometry.pattern() && query.size && !joins_left_and_right(query.size->boundary);
}

double rows_solved_together(const Query& query) {
  const bool one_strip = is_split_by_wave_number(query) || query.options.decoupled;
  return static_cast<double>(query.geometry.as_strips().strip_width + 1) *
         static_cast<double>(one_strip ? 1 : query.size.value_or(Size{}).strips);
}

double jet_products(const Query& query, int digits) {
  if (query.geometry.pattern()) {
    const CellPlan plan(solved_pattern(query), query.size);
    if (query.subject == Query::tc) return plan.products_of_critical_point();
    return plan.products(digits) * (query.subject == Query::map ? points_per_map : 1);
  }
  const Model& model = query.geometry.as_strips();
  const Size size = query.size.value_or(Size{1, 100});  // The integral takes about as many nodes.
  if (!has_open_sides(query)) {
    // A torus has even nodes as well as odd ones.
    const double kinds = joins_top_and_bottom(size.boundary) ? 2 : 1;
    return kinds * odd_nodes(size.strings, digits) * products_per_node(model);
  }
  // A join has 8 matrix products, 2 solves and 2 factorizations, which make 10.7 n^3. Its copies
  // and allocations were timed at 40 n^2 + 300. Building the two columns counts as one join.
  const bool split = is_split_by_wave_number(query);
  const double n = std::ceil(rows_solved_together(query) / (split ? 1 : 2));
  const double joins = steps_to(model.string_spacing - 1) + (model.string_spacing > 1 ? 2 : 1) +
                       steps_to(size.strings);
  return (split ? odd_nodes(size.strips, digits) : 1) * joins * (n * n * (10.7 * n + 40) + 300);
}

double jet_products_of_symbols(const Query& query, std::int64_t distance) {
  // See graded_mean_rule(), whose graded part has about 200 nodes. A torus has two such rules.
  double nodes = 4 * static_cast<double>(distance) + 200;
  if (query.size) nodes = std::min(2 * nodes, static_cast<double>(query.size->strings));
  return nodes * products_per_node(query.geometry.as_strips());
}

}  // namespace ising_holes::exact
