#include "app/report/figures/lattice_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/report/figures/axes.hpp"

namespace ising_holes::report {
namespace {

constexpr double real(std::int64_t count) { return static_cast<double>(count); }

void add_strip(std::int64_t top, std::int64_t width, LatticePicture& picture) {
  for (std::int64_t row = top; row <= top + width; ++row) {
    picture.strip_bonds.push_back({-0.5, real(row), real(picture.columns), 0});
    for (std::int64_t x = 0; x < picture.columns; ++x)
      picture.strip_spins.push_back({real(x), real(row)});
  }
  for (std::int64_t x = 0; x < picture.columns; ++x)
    picture.strip_bonds.push_back({real(x), real(top), 0, real(width)});
}

void add_strings(std::int64_t top, const Model& model, LatticePicture& picture) {
  const std::int64_t spacing = model.string_spacing;
  for (std::int64_t x = spacing - 1; x < picture.columns + spacing; x += spacing) {
    if (model.string_length > 1) {
      picture.holes.push_back({std::max(-0.5, real(x - spacing)),
                               std::min(real(x), real(picture.columns) - 0.5), real(top),
                               real(top + model.string_length)});
    }
    if (x >= picture.columns) break;
    picture.string_bonds.push_back({real(x), real(top), 0, real(model.string_length)});
    for (std::int64_t k = 1; k < model.string_length; ++k)
      picture.string_spins.push_back({real(x), real(top + k)});
  }
}

void mark_open_edges(Boundary boundary, LatticePicture& picture) {
  const double width = real(picture.columns);
  const double height = real(picture.rows);
  // Just inside the frame, where no renderer clips the line.
  constexpr double gap = 0.45;
  if (!joins_left_and_right(boundary)) {
    for (const double x : {-gap, width - 1 + gap})
      picture.open_edges.push_back({x, -0.5, 0, height});
  }
  if (!joins_top_and_bottom(boundary)) {
    for (const double y : {-gap, height - 1 + gap})
      picture.open_edges.push_back({-0.5, y, width, 0});
  }
}

/// Cuts the bonds at open edges and marks those, and adds the strings that cross a joined one.
void add_edges(const Model& model, Boundary boundary, LatticePicture& picture) {
  const double width = real(picture.columns);
  const double height = real(picture.rows);
  mark_open_edges(boundary, picture);
  if (!joins_left_and_right(boundary)) {
    for (LatticePicture::Segment& bond : picture.strip_bonds) {
      if (bond.dx > 0) bond = {0, bond.y, width - 1, 0};
    }
    std::erase_if(picture.holes,
                  [&](const LatticePicture::Box& hole) { return hole.left == width - 1; });
  }
  if (!joins_top_and_bottom(boundary)) return;
  for (std::int64_t x = model.string_spacing - 1; x < picture.columns; x += model.string_spacing) {
    for (const double y : {-0.5, height - 1}) picture.string_bonds.push_back({real(x), y, 0, 0.5});
  }
}

/// Beyond 24 sites the bonds would merge, so a larger cell is drawn as a smaller one of its shape.
double shrinking_of(const Model& model) {
  return std::min(
      1.0, 24 / real(std::max(model.string_spacing, model.strip_width + model.string_length)));
}

LatticePicture strips_picture(const Model& model, Boundary boundary) {
  const double shrink = shrinking_of(model);
  const auto shrunk = [&](std::int64_t length) {
    return std::max<std::int64_t>(std::min<std::int64_t>(length, 2),
                                  std::llround(static_cast<double>(length) * shrink));
  };
  const Model cell{shrunk(model.string_spacing), shrunk(model.strip_width),
                   shrunk(model.string_length)};
  const std::int64_t period = cell.strip_width + cell.string_length;
  const std::int64_t down = std::max<std::int64_t>(1, 10 / period);
  const std::int64_t rows = down * period + cell.strip_width + 1;
  const std::int64_t columns =
      cell.string_spacing * std::max<std::int64_t>(2, 2 * rows / cell.string_spacing) +
      (joins_left_and_right(boundary) ? cell.string_spacing / 2 : 0);

  LatticePicture picture{columns, rows};
  for (std::int64_t strip = 0; strip <= down; ++strip) {
    add_strip(strip * period, cell.strip_width, picture);
    if (strip < down) add_strings(strip * period + cell.strip_width, cell, picture);
  }
  add_edges(cell, boundary, picture);
  return picture;
}

/// Adds the bond from a site by (dx, dy). One that leaves the picture comes in on the other side.
void add_bond(LatticePicture::Segment bond, std::optional<BondKind> kind, bool is_joined,
              LatticePicture& picture) {
  if (!kind) return;
  auto& bonds = kind == BondKind::string ? picture.string_bonds : picture.strip_bonds;
  if (bond.x + bond.dx < real(picture.columns) && bond.y + bond.dy < real(picture.rows)) {
    bonds.push_back(bond);
  } else if (is_joined) {
    bonds.push_back({bond.x, bond.y, bond.dx / 2, bond.dy / 2});
    bonds.push_back(
        {bond.dx > 0 ? -0.5 : bond.x, bond.dy > 0 ? -0.5 : bond.y, bond.dx / 2, bond.dy / 2});
  }
}

/// Whole cells, about 10 rows by 20 columns of them, or two by two if those are not too large.
LatticePicture cell_picture(const Pattern& cell, Boundary boundary) {
  const auto extent = [](std::int64_t side, std::int64_t wanted) {
    return side * std::max<std::int64_t>(side <= 32 ? 2 : 1, wanted / side);
  };
  LatticePicture picture{extent(cell.columns(), 20), extent(cell.rows(), 10)};
  for (std::int64_t row = 0; row < picture.rows; ++row) {
    for (std::int64_t column = 0; column < picture.columns; ++column) {
      const Pattern::Site& site = cell.at(row, column);
      const double x = real(column), y = real(row);
      add_bond({x, y, 1, 0}, site.right, joins_left_and_right(boundary), picture);
      add_bond({x, y, 0, 1}, site.below, joins_top_and_bottom(boundary), picture);
      if (!site.has_spin) continue;
      (cell.grid().is_of_string(row, column) ? picture.string_spins : picture.strip_spins)
          .push_back({x, y});
    }
  }
  picture.cell = {-0.5, real(cell.columns()) - 0.5, -0.5, real(cell.rows()) - 0.5};
  mark_open_edges(boundary, picture);
  return picture;
}

const char* edges_text(Boundary boundary) {
  if (boundary == Boundary::periodic) return "both directions are periodic";
  if (boundary == Boundary::open) return "all four edges are open";
  return boundary == Boundary::open_vertical
             ? "top and bottom are open, and left and right are joined"
             : "left and right are open, and top and bottom are joined";
}

}  // namespace

Figure lattice_figure(const Geometry& geometry, Boundary boundary) {
  const std::optional<Pattern>& cell = geometry.pattern();
  const double shrink = cell ? 1 : shrinking_of(geometry.as_strips());
  Figure figure;
  figure.title = label_of(geometry) +
                 (boundary == Boundary::periodic ? "" : fmt::format("; {}", name(boundary))) +
                 (shrink < 1 ? " (not to scale)" : "");
  figure.content =
      cell ? cell_picture(*cell, boundary) : strips_picture(geometry.as_strips(), boundary);
  figure.name =
      boundary == Boundary::periodic ? "lattice" : fmt::format("lattice-{}", name(boundary));
  figure.caption = fmt::format(
      "{}; {}.",
      cell ? "The shaded cell repeats down and across"
           : "Strips of m + 1 rows are tied together by strings of n bonds, one in every N columns",
      edges_text(boundary));
  return figure;
}

Figure spins_figure(const Snapshot& snapshot) {
  const analysis::Group& group = snapshot.group;
  const auto rows = std::ssize(snapshot.spins);
  const auto columns = std::ssize(snapshot.spins[0]);
  Figure figure;
  figure.title = fmt::format("{}; {} at T = {:.6g}", label_of(group.geometry), label_of(group.size),
                             snapshot.temperature);
  figure.content = SpinPicture{snapshot.spins};
  const bool whole = rows == group.geometry.cell_rows() * group.size.strips &&
                     columns == group.geometry.columns(group.size);
  figure.name = "spins";
  figure.caption =
      fmt::format("The last sampled configuration of the largest lattice, at the temperature {}.",
                  snapshot.is_nearest_tc ? "nearest Tc" : "of the highest c");
  if (!whole)
    figure.note = fmt::format("This is a corner of {} rows and {} columns.", rows, columns);
  return figure;
}

}  // namespace ising_holes::report
