#include "report/lattice_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/exact_traces.hpp"

namespace ising_holes::report {
namespace {

constexpr const char* blue = "#0072B2";
constexpr const char* vermilion = "#D55E00";
constexpr int top_margin = 62;
constexpr int margin = 20;

/// A frame without axes that shows `columns` by `rows` at one scale, row 0 at the top, with a title
/// and a legend above it.
Figure frame(const std::string& title, double columns, double rows, double& scale) {
  scale = std::min({(figure_width - 2 * margin) / columns, 400 / rows, 36.0});
  Figure figure{.width = figure_width,
                .height = top_margin + margin + std::max(40, static_cast<int>(scale * rows))};
  const double side = (1 - std::max(scale * columns, 40.0) / figure_width) / 2;
  const double height = figure.height;
  figure.commands = fmt::format(
      "unset border\nunset tics\nset xrange [-0.5:{}]\nset yrange [{}:-0.5]\n"
      "set margins at screen {:.4f}, at screen {:.4f}, at screen {:.4f}, at screen {:.4f}\n"
      "set label {} at screen 0.5, screen {:.4f} center\n"
      "set key at screen 0.5, screen {:.4f} top center Left reverse vertical maxrows 1 samplen 2\n",
      columns - 0.5, rows - 0.5, side, 1 - side, margin / height, 1 - top_margin / height,
      gnuplot_string(title), 1 - 17 / height, 1 - 32 / height);
  return figure;
}

/// The lines and dots of a picture of the lattice.
struct Drawing {
  std::string strip_bonds = "# index 0: bonds of strips, as x, y, dx, dy\n";
  std::string string_bonds = "# index 1: strings, as x, y, dx, dy\n";
  std::string holes = "# index 2: holes, as left, right, top, bottom\n";
  std::string strip_spins = "# index 3: spins of strips\n";
  std::string string_spins = "# index 4: spins of strings\n";
};

void draw_strip(std::int64_t top, std::int64_t width, std::int64_t columns, Drawing& drawing) {
  for (std::int64_t row = top; row <= top + width; ++row) {
    drawing.strip_bonds += fmt::format("-0.5 {} {} 0\n", row, columns);
    for (std::int64_t x = 0; x < columns; ++x)
      drawing.strip_spins += fmt::format("{} {}\n", x, row);
  }
  for (std::int64_t x = 0; x < columns; ++x) {
    drawing.strip_bonds += fmt::format("{} {} 0 {}\n", x, top, width);
  }
}

void draw_strings(std::int64_t top, const Model& model, std::int64_t columns, Drawing& drawing) {
  for (std::int64_t x = model.string_spacing - 1; x < columns + model.string_spacing;
       x += model.string_spacing) {
    drawing.holes +=
        fmt::format("{} {} {} {}\n", std::max(-0.5, static_cast<double>(x - model.string_spacing)),
                    std::min(static_cast<double>(x), static_cast<double>(columns) - 0.5), top,
                    top + model.string_length);
    if (x >= columns) break;
    drawing.string_bonds += fmt::format("{} {} 0 {}\n", x, top, model.string_length);
    for (std::int64_t k = 1; k < model.string_length; ++k) {
      drawing.string_spins += fmt::format("{} {}\n", x, top + k);
    }
  }
}

}  // namespace

Figure lattice_figure(const Model& model) {
  // Beyond this the bonds would merge, so a larger cell is drawn as a smaller one of its shape.
  constexpr double longest = 24;
  const double shrink =
      std::min(1.0, longest / static_cast<double>(std::max(
                                  model.string_spacing, model.strip_width + model.string_length)));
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
      cell.string_spacing / 2;

  Drawing drawing;
  for (std::int64_t strip = 0; strip <= down; ++strip) {
    draw_strip(strip * period, cell.strip_width, columns, drawing);
    if (strip < down) draw_strings(strip * period + cell.strip_width, cell, columns, drawing);
  }
  double scale = 0;
  Figure figure = frame(label_of(model) + (shrink < 1 ? " (not to scale)" : ""),
                        static_cast<double>(columns), static_cast<double>(rows), scale);
  figure.name = "lattice";
  figure.caption =
      "Strips of m + 1 rows are tied together by strings of n bonds, one in every N columns; both "
      "directions are periodic.";
  figure.data = fmt::format("{}\n\n{}\n\n{}\n\n{}\n\n{}", drawing.strip_bonds, drawing.string_bonds,
                            drawing.holes, drawing.strip_spins, drawing.string_spins);
  const std::string dots =
      fmt::format("with points pt 7 ps {:.2f} lc rgb", std::min(1.0, scale / 25));
  figure.commands += "plot ";
  if (model.string_length > 1) {
    figure.commands +=
        "data index 2 using 1:3:1:2:3:4 with boxxyerror fs solid noborder fc rgb '#EFEFEF' title "
        "'hole', \\\n  ";
  }
  figure.commands += fmt::format(
      "data index 0 with vectors nohead lw 1.2 lc rgb '{0}' title 'strip', \\\n"
      "  data index 1 with vectors nohead lw 2.4 lc rgb '{1}' title 'string', \\\n"
      "  data index 3 {2} '{0}' notitle",
      blue, vermilion, dots);
  if (cell.string_length > 1)
    figure.commands += fmt::format(", \\\n  data index 4 {} '{}' notitle", dots, vermilion);
  figure.commands += '\n';
  return figure;
}

Figure spins_figure(const Snapshot& snapshot) {
  const analysis::Group& group = snapshot.group;
  const auto rows = std::ssize(snapshot.spins);
  const auto columns = std::ssize(snapshot.spins[0]);
  double scale = 0;
  Figure figure = frame(fmt::format("{}; {} at T = {:.6g}", label_of(group.model),
                                    label_of(group.size), snapshot.temperature),
                        static_cast<double>(columns), static_cast<double>(rows), scale);
  const bool whole =
      rows == (group.model.strip_width + group.model.string_length) * group.size.strips &&
      columns == group.model.string_spacing * group.size.strings;
  figure.name = "spins";
  figure.caption = fmt::format(
      "The last sampled configuration{}, at the temperature nearest Tc: domains spread easily "
      "along a strip, but cross to the next only through its strings.",
      whole ? "" : fmt::format(" (a corner of {} rows and {} columns)", rows, columns));

  // Each run of equal spins is one box, with a thin border so that viewers show no seams.
  figure.data = "# runs of equal spins: left, right, top, bottom, spin\n";
  for (std::int64_t row = 0; row < rows; ++row) {
    const std::vector<int>& spins = snapshot.spins[row];
    for (auto first = spins.begin(); first != spins.end();) {
      const auto last = std::find_if(first, spins.end(), [&](int spin) { return spin != *first; });
      if (*first != 0) {
        figure.data += fmt::format("{} {} {} {} {}\n", first - spins.begin(), last - spins.begin(),
                                   row, row + 1, *first);
      }
      first = last;
    }
  }
  figure.commands += fmt::format(
      "plot data using 1:3:($1-0.5):($2-0.5):($3-0.5):($4-0.5):($5 > 0 ? 0x0072B2 : 0xE69F00) \\\n"
      "    with boxxyerror fs solid border lw 0.4 lc rgb variable notitle, \\\n"
      "  keyentry with boxes fs solid noborder fc rgb '{}' title 'up', \\\n"
      "  keyentry with boxes fs solid noborder fc rgb '#E69F00' title 'down', \\\n"
      "  keyentry with boxes fs empty lc rgb '#808080' title 'hole'\n",
      blue);
  return figure;
}

}  // namespace ising_holes::report
