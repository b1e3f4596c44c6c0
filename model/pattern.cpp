#include "model/pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <tuple>
#include <utility>

#include "model/drawing.hpp"

namespace ising_holes {
namespace {

void count_bond(std::optional<BondKind> bond, Counts& counts) {
  counts.horizontal_bonds += bond == BondKind::horizontal ? 1 : 0;
  counts.strip_bonds += bond == BondKind::strip ? 1 : 0;
  counts.string_bonds += bond == BondKind::string ? 1 : 0;
}

/// FNV-1a of the extent and then of each site. It names stored chains, so it must never change.
std::uint64_t hash_of(const Pattern::Grid& grid) {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add = [&](std::int64_t value) { hash = (hash ^ value) * 0x100000001b3; };
  add(grid.rows);
  add(grid.columns);
  for (const Pattern::Site& site : grid.sites) {
    add(site.has_spin ? 1 : 0);
    for (const auto bond : {site.right, site.below}) add(bond ? 1 + static_cast<int>(*bond) : 0);
  }
  return hash;
}

/// Walks each connected part, noting where on the infinite grid it first meets each site of the
/// cell. Meeting that site elsewhere shows a direction in which the part extends.
bool spans_plane(const Pattern::Grid& grid) {
  using Place = std::pair<std::int64_t, std::int64_t>;
  std::vector<std::optional<Place>> first_met(grid.sites.size());
  for (std::int64_t start = 0; start < std::ssize(grid.sites); ++start) {
    if (first_met[start]) continue;
    Place direction;
    std::vector<Place> waiting{{start / grid.columns, start % grid.columns}};
    while (!waiting.empty()) {
      const auto [row, column] = waiting.back();
      waiting.pop_back();
      const Pattern::Site& site = grid.at(row, column);
      std::optional<Place>& met = first_met[&site - grid.sites.data()];
      if (met) {
        const Place shift{row - met->first, column - met->second};
        if (shift.first * direction.second != shift.second * direction.first) return true;
        if (shift != Place()) direction = shift;
        continue;
      }
      met = {row, column};
      if (site.right) waiting.emplace_back(row, column + 1);
      if (site.below) waiting.emplace_back(row + 1, column);
      if (grid.at(row, column - 1).right) waiting.emplace_back(row, column - 1);
      if (grid.at(row - 1, column).below) waiting.emplace_back(row - 1, column);
    }
  }
  return false;
}

}  // namespace

std::array<std::optional<BondKind>, 4> Pattern::Grid::bonds_at(std::int64_t row,
                                                               std::int64_t column) const {
  return {at(row, column).right, at(row, column).below, at(row, column - 1).right,
          at(row - 1, column).below};
}

bool Pattern::Grid::is_of_string(std::int64_t row, std::int64_t column) const {
  const auto bonds = bonds_at(row, column);
  const auto strings = std::ranges::count(bonds, std::optional(BondKind::string));
  return strings > 0 && strings + std::ranges::count(bonds, std::optional<BondKind>()) == 4;
}

struct Pattern::Data {
  Data(Grid own_grid, std::string own_name)
      : grid(std::move(own_grid)),
        name(std::move(own_name)),
        hash(hash_of(grid)),
        has_transition(spans_plane(grid)) {
    for (const Site& site : grid.sites) {
      const std::int64_t index = &site - grid.sites.data();
      if (site.has_spin) places.push_back({index / grid.columns, index % grid.columns});
      spins_before.push_back(counts.spins = std::ssize(places));
      count_bond(site.right, counts);
      count_bond(site.below, counts);
    }
    for (std::int64_t row = 0; row < grid.rows; ++row)
      count_bond(grid.at(row, -1).right, right_edge);
    for (std::int64_t column = 0; column < grid.columns; ++column)
      count_bond(grid.at(-1, column).below, bottom_edge);
  }

  Grid grid;
  std::string name;
  std::uint64_t hash;
  bool has_transition;
  Counts counts, right_edge, bottom_edge;
  std::vector<Place> places;                  ///< By spin.
  std::vector<std::int64_t> spins_before{0};  ///< By site, with one more at the end.
};

Pattern::Pattern(Grid grid, std::string name) {
  // The table is never destroyed, so that a cell stays valid while other static objects are.
  static auto* const known = new std::multimap<std::pair<std::uint64_t, std::string>, Data>;
  static std::mutex mutex;
  std::pair key(hash_of(grid), name);
  const std::scoped_lock lock(mutex);
  const auto [first, last] = known->equal_range(key);
  auto found =
      std::find_if(first, last, [&](const auto& entry) { return entry.second.grid == grid; });
  if (found == last) found = known->emplace(std::move(key), Data(std::move(grid), std::move(name)));
  data_ = &found->second;
}

Pattern::Pattern(std::string_view drawing, std::string name)
    : Pattern(read_drawing(drawing), std::move(name)) {}

const std::vector<Pattern>& Pattern::built_in() {
  static const std::vector<Pattern> cells{
      Pattern("#", "square"), Pattern("o-o-\n|\no-o-\n  |", "honeycomb"), Pattern("##\n#.", "lieb"),
      Pattern(R"(
        o-o-o-o
        |   | |
      o-o   o-o-
      | |   |
      o-o-o-o
      |   | |
      o   o-o-o-
      |   |   |
      o-o-o   o-
        | |   |)",
              "square-octagon")};
  return cells;
}

const Pattern::Grid& Pattern::grid() const { return data_->grid; }
std::string Pattern::drawing() const { return write_drawing(grid()); }
std::uint64_t Pattern::hash() const { return data_->hash; }
const Counts& Pattern::counts() const { return data_->counts; }
const Counts& Pattern::across_right_edge() const { return data_->right_edge; }
const Counts& Pattern::across_bottom_edge() const { return data_->bottom_edge; }
bool Pattern::has_transition() const { return data_->has_transition; }

Pattern::Place Pattern::place_of_spin(std::int64_t number) const { return data_->places[number]; }

std::int64_t Pattern::spins_before(const Place& place) const {
  return data_->spins_before[place.row * columns() + place.column];
}

std::string Pattern::name() const {
  if (!data_->name.empty()) return data_->name;
  const auto same = std::ranges::find(built_in(), *this);
  return same != built_in().end() ? same->data_->name : fmt::format("cell-{:08x}", hash() >> 32);
}

Pattern Pattern::decoupled() const {
  Grid cut = grid();
  for (std::int64_t row = 0; row < rows(); ++row) {
    for (std::int64_t column = 0; column < columns(); ++column) {
      Site& site = cut.sites[row * columns() + column];
      if (site.right == BondKind::string && !grid().is_of_string(row, column + 1))
        site.right.reset();
      if (site.below == BondKind::string && !grid().is_of_string(row + 1, column))
        site.below.reset();
    }
  }
  return {std::move(cut), name()};
}

bool Pattern::operator==(const Pattern& other) const {
  return data_ == other.data_ || (hash() == other.hash() && grid() == other.grid());
}

std::strong_ordering Pattern::operator<=>(const Pattern& other) const {
  if (*this == other) return std::strong_ordering::equal;
  const auto key = [](const Data& data) {
    return std::tie(data.counts.spins, data.grid.rows, data.grid.columns, data.grid.sites);
  };
  return key(*data_) < key(*other.data_) ? std::strong_ordering::less
                                         : std::strong_ordering::greater;
}

}  // namespace ising_holes
