#include "exact/cell_plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "exact/cost.hpp"

namespace ising_holes::exact {
namespace {

/// A complex product takes as long as about three real ones.
constexpr double complex_factor = 3;
/// The lattice is solved twice, to estimate the rounding error.
constexpr double runs = 2;
/// Typical numbers of nodes in the integral, and of doublings until a row transmits nothing.
constexpr double integral_nodes = 40;
constexpr double doublings = 8;

/// Of join(), with so many joined ends and so many kept ones. The last term is for its allocations.
double join_products(double joined, double kept) {
  return joined * joined * (joined * 4 / 3 + 2.5 * kept) + kept * kept * (joined + 1) + 400;
}

/// Of close(), likewise.
double closing_products(double closed, double kept) {
  return closed * (closed * closed / 3 + closed * (kept + 2) + kept * kept) + 400;
}

/// The number of bonds that cross each line before a row, or before a column.
std::vector<std::int64_t> crossing_bonds(const Pattern& pattern, Direction direction) {
  const bool across = direction == Direction::across;
  std::vector<std::int64_t> counts(across ? pattern.columns() : pattern.rows());
  for (std::int64_t row = 0; row < pattern.rows(); ++row) {
    for (std::int64_t column = 0; column < pattern.columns(); ++column) {
      if (across ? pattern.at(row, column - 1).right : pattern.at(row - 1, column).below)
        ++counts[across ? column : row];
    }
  }
  return counts;
}

/// The middle of the longest run of lines that the fewest bonds cross. An edge in the middle of a
/// weak string couples each side to it equally well, which keeps the joins well conditioned.
std::int64_t best_line(const std::vector<std::int64_t>& counts) {
  const std::int64_t fewest = std::ranges::min(counts), lines = std::ssize(counts);
  std::int64_t best = 0, longest = 0;
  for (std::int64_t line = 0, run = 0; line < 2 * lines && run < lines; ++line) {
    run = counts[line % lines] == fewest ? run + 1 : 0;
    if (run > longest) longest = run, best = (line - run / 2) % lines;
  }
  return best;
}

/// Adds the steps for rectangles of a cell whose origin has been moved.
class StepFinder {
 public:
  StepFinder(const Pattern& pattern, CellPlan& plan) : pattern_(pattern), plan_(plan) {}

  /// Returns the rectangle's step.
  std::size_t add(std::int64_t row, std::int64_t column, std::int64_t rows, std::int64_t columns) {
    CellPlan::Step step{.rows = rows, .columns = columns};
    if (rows == 1 && columns == 1) {
      step.bonds = bonds_at(row, column);
    } else if (columns >= rows) {
      step.halves = {add(row, column, rows, columns / 2),
                     add(row, column + columns / 2, rows, columns - columns / 2)};
    } else {
      step.direction = Direction::down;
      step.halves = {add(row, column, rows / 2, columns),
                     add(row + rows / 2, column, rows - rows / 2, columns)};
    }
    const auto [known, is_new] =
        known_.try_emplace({step.halves, step.direction, step.bonds}, plan_.steps.size());
    if (is_new) record(step);
    return known->second;
  }

 private:
  using Bonds = decltype(CellPlan::Step::bonds);

  [[nodiscard]] Bonds bonds_at(std::int64_t row, std::int64_t column) const {
    auto [right, below, left, above] =
        pattern_.grid().bonds_at(plan_.origin[1] + row, plan_.origin[0] + column);
    const bool no_sides = plan_.extent(Direction::across).bonds == 0;
    const bool no_ends = plan_.extent(Direction::down).bonds == 0;
    if (no_sides && column == 0) left.reset();
    if (no_sides && column == pattern_.columns() - 1) right.reset();
    if (no_ends && row == 0) above.reset();
    if (no_ends && row == pattern_.rows() - 1) below.reset();
    return {left, right, above, below};
  }

  void record(const CellPlan::Step& step) {
    std::array<double, 4> ends{};
    for (std::size_t side = 0; side < ends.size(); ++side) ends[side] = step.bonds[side] ? 1 : 0;
    double joined = 0;
    if (step.halves) {
      const auto [a, b] = *step.halves;
      plan_.steps[a].last_use = plan_.steps[b].last_use = plan_.steps.size();
      for (std::size_t side = 0; side < ends.size(); ++side)
        ends[side] = ends_[a][side] + ends_[b][side];
      const auto far = static_cast<std::size_t>(far_side(step.direction));
      joined = ends_[a][far];
      ends[far] -= joined;
      ends[static_cast<std::size_t>(near_side(step.direction))] -= joined;
    }
    plan_.products_of_steps += join_products(joined, ends[0] + ends[1] + ends[2] + ends[3]);
    plan_.steps.push_back(step);
    ends_.push_back(ends);
  }

  const Pattern& pattern_;
  CellPlan& plan_;
  std::map<std::tuple<decltype(CellPlan::Step::halves), Direction, Bonds>, std::size_t> known_;
  std::vector<std::array<double, 4>> ends_;  ///< Of each step, at each Side.
};

}  // namespace

CellPlan::CellPlan(const Pattern& pattern, const std::optional<Size>& size) {
  if (size) {
    extents = {Extent{size->strings, joins_left_and_right(size->boundary)},
               Extent{size->strips, joins_top_and_bottom(size->boundary)}};
  }
  for (std::size_t d = 0; d < extents.size(); ++d) {
    Extent& own = extents[d];
    const std::vector<std::int64_t> counts = crossing_bonds(pattern, static_cast<Direction>(d));
    if (own.is_joined) origin[d] = best_line(counts);
    own.bonds = own.is_joined || own.cells > 1 ? counts[origin[d]] : 0;
    if (own.bonds == 0) own = {1, false, 0};
  }
  StepFinder(pattern, *this).add(0, 0, pattern.rows(), pattern.columns());
}

double CellPlan::products_per_wave(Direction along) const {
  const Extent& rows = extent(other(along));
  const auto wrapped = static_cast<double>(extent(along).bonds),
             n = static_cast<double>(rows.bonds);
  const double joins = rows.cells == 0 ? doublings : steps_to(rows.cells);
  return complex_factor * (closing_products(2 * wrapped, 2 * n) + joins * join_products(n, 2 * n) +
                           2 * closing_products(2 * n, 0));
}

double CellPlan::products_along(Direction along, int digits) const {
  const Extent &row = extent(along), &rows = extent(other(along));
  const auto bonds = static_cast<double>(row.bonds);
  if (!row.is_joined) {
    if (rows.is_joined) return HUGE_VAL;
    const double n = static_cast<double>(row.cells) * static_cast<double>(rows.bonds);
    return steps_to(row.cells) * join_products(bonds, 2 * bonds) + 2 * join_products(bonds, 2 * n) +
           steps_to(rows.cells) * join_products(n, 2 * n) + closing_products(2 * n, 0);
  }
  if (row.cells == 0 && !rows.is_joined) return 4 * doublings * join_products(bonds, 2 * bonds);
  const double waves = row.cells == 0 ? integral_nodes * digits / 16 : odd_nodes(row.cells, digits);
  // A torus has even wave numbers as well as odd ones.
  return (row.cells > 0 && rows.is_joined ? 2 : 1) * waves * products_per_wave(along);
}

Direction CellPlan::cheaper_direction(int digits) const {
  const bool across =
      products_along(Direction::across, digits) <= products_along(Direction::down, digits);
  return across ? Direction::across : Direction::down;
}

double CellPlan::products(int digits) const {
  return runs * (products_of_steps + products_along(cheaper_direction(digits), digits));
}

double CellPlan::products_of_critical_point() const {
  // Newton's method takes about five steps in each run, and four more closings give the slopes.
  const auto ends = static_cast<double>(2 * (extents[0].bonds + extents[1].bonds));
  return runs * (5 * products_of_steps + (5 + 4 * complex_factor) * closing_products(ends, 0));
}

}  // namespace ising_holes::exact
