#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "app/report/render/gnuplot.hpp"
#include "app/report/render/ticks.hpp"

namespace ising_holes::report {
namespace {

constexpr const char* blue = palette[0];
constexpr const char* vermilion = palette[1];
constexpr int top_margin = 62;
constexpr int margin = 20;

/// A frame without axes that shows `columns` by `rows` at one scale, row 0 at the top, with a title
/// and a legend above it, and so many pixels of room below.
GnuplotSource frame(const std::string& title, double columns, double rows, double& scale,
                    int room = 0) {
  scale = std::min({(figure_width - 2 * margin) / columns, 400 / rows, 36.0});
  GnuplotSource source{
      .width = figure_width,
      .height = top_margin + margin + room + std::max(40, static_cast<int>(scale * rows))};
  const double side = (1 - std::max(scale * columns, 40.0) / figure_width) / 2;
  const double height = source.height;
  source.commands = fmt::format(
      "unset border\nunset tics\nset xrange [-0.5:{}]\nset yrange [{}:-0.5]\n"
      "set margins at screen {:.4f}, at screen {:.4f}, at screen {:.4f}, at screen {:.4f}\n"
      "set label {} at screen 0.5, screen {:.4f} center\n"
      "set key at screen 0.5, screen {:.4f} top center Left reverse vertical maxrows 1 samplen 2\n",
      columns - 0.5, rows - 0.5, side, 1 - side, (margin + room) / height, 1 - top_margin / height,
      gnuplot_string(Label(title)), 1 - 17 / height, 1 - 32 / height);
  return source;
}

std::string line_of(const LatticePicture::Dot& dot) { return fmt::format("{} {}\n", dot.x, dot.y); }

std::string line_of(const LatticePicture::Segment& segment) {
  return fmt::format("{} {} {} {}\n", segment.x, segment.y, segment.dx, segment.dy);
}

std::string line_of(const LatticePicture::Box& box) {
  return fmt::format("{} {} {} {}\n", box.left, box.right, box.top, box.bottom);
}

/// The place of a scale of colours, in fractions of the figure.
struct ScaleBar {
  [[nodiscard]] std::string label(const std::string& text) const {
    return fmt::format("set label {} at screen {:.4f}, screen {:.4f} center\n",
                       gnuplot_string(Label(text)), left + width / 2, label_at);
  }

  double left, width, bottom, height, label_at;
};

/// gnuplot has one palette, so the second scale is a row of boxes from white to black.
std::string scale_of_order(const ScaleBar& bar, const std::string& label) {
  return fmt::format(
             "do for [i = 0:31] {{ set object rectangle from screen {0} + {1} * i / 32., {2:.4f} "
             "to screen {4}, {3:.4f} "
             "fs solid noborder fc rgb 0x010101 * int(255 * (31 - i) / 31) }}\n"
             "set object rectangle from screen {0}, {2:.4f} to screen {4}, {3:.4f} fs empty border "
             "rgb '#000000'\n"
             "do for [i = 0:4] {{ set label sprintf('%g', i / 4.) at screen {0} + {1} * i / 4., "
             "{2:.4f} offset 0, -1 center }}\n",
             bar.left, bar.width, bar.bottom, bar.bottom + bar.height, bar.left + bar.width) +
         bar.label(label);
}

}  // namespace

GnuplotSource gnuplot_source(const std::string& title, const LatticePicture& picture) {
  double scale = 0;
  GnuplotSource source =
      frame(title, static_cast<double>(picture.columns), static_cast<double>(picture.rows), scale);
  std::vector<std::string> clauses;
  // gnuplot does not count an empty block of data, so a layer without items gets none.
  const auto add = [&](const char* columns, const auto& items, const std::string& style) {
    if (items.empty()) return;
    source.data += fmt::format("# index {}: {}\n", clauses.size(), columns);
    for (const auto& item : items) source.data += line_of(item);
    source.data += "\n\n";
    clauses.push_back(fmt::format("data index {} {}", clauses.size(), style));
  };
  const auto dots = [&](const char* colour) {
    return fmt::format("with points pt 7 ps {:.2f} lc rgb '{}' notitle", std::min(1.0, scale / 25),
                       colour);
  };
  add("holes, as left, right, top, bottom", picture.holes,
      "using 1:3:1:2:3:4 with boxxyerror fs solid noborder fc rgb '#EFEFEF' title 'hole'");
  if (picture.cell) {
    add("one cell, as left, right, top, bottom", std::array{*picture.cell},
        "using 1:3:1:2:3:4 with boxxyerror fs solid noborder fc rgb '#EFEFEF' title 'one cell'");
  }
  add("bonds of strips, as x, y, dx, dy", picture.strip_bonds,
      fmt::format("with vectors nohead lw 1.2 lc rgb '{}' title '{}'", blue,
                  picture.cell ? "bond" : "strip"));
  add("strings, as x, y, dx, dy", picture.string_bonds,
      fmt::format("with vectors nohead lw 2.4 lc rgb '{}' title 'string'", vermilion));
  add("open edges, as x, y, dx, dy", picture.open_edges,
      "with vectors nohead lw 2 dt (6,4) lc rgb '#000000' title 'open edge'");
  add("spins of strips", picture.strip_spins, dots(blue));
  add("spins of strings", picture.string_spins, dots(vermilion));
  source.commands += fmt::format("plot {}\n", fmt::join(clauses, ", \\\n  "));
  return source;
}

GnuplotSource gnuplot_source(const std::string& title, const MapPicture& picture) {
  constexpr int scale_height = 70;
  double scale = 0;
  GnuplotSource source = frame(title, static_cast<double>(picture.columns),
                               static_cast<double>(picture.rows), scale, scale_height);
  source.data = "# index 0: bonds, as x, y, dx, dy, value\n";
  for (const auto& [x, y, dx, dy, value] : picture.bonds)
    source.data += fmt::format("{} {} {} {} {}\n", x, y, dx, dy, value);
  source.data += "\n\n# index 1: spins, as x, y, order\n";
  for (const auto& [x, y, order] : picture.spins)
    source.data += fmt::format("{} {} {}\n", x, y, order);
  source.data += "\n\n# index 2: cells, as left, right, top, bottom\n";
  for (const auto& [cell, label] : picture.patches) {
    source.data += line_of(cell);
    source.commands += fmt::format("set label {} at first {}, graph 1 offset 0, 0.8 center\n",
                                   gnuplot_string(Label(label)), (cell.left + cell.right) / 2);
  }
  std::vector<std::string> stops;
  stops.reserve(map_colours.size());
  for (const char* colour : map_colours)
    stops.push_back(fmt::format("{} '{}'", stops.size(), colour));
  const double height = source.height;
  const bool has_order = !picture.order_label.empty();
  const ScaleBar bar{has_order ? 0.08 : 0.25, has_order ? 0.38 : 0.5, (scale_height - 8) / height,
                     14 / height, 16 / height};
  std::string spins = fmt::format("pt 7 ps {:.2f} lc rgb '#808080'", std::min(1.0, scale / 30));
  if (has_order) {
    source.commands += scale_of_order({0.54, bar.width, bar.bottom, bar.height, bar.label_at},
                                      picture.order_label);
    spins = fmt::format(
        "pt 7 ps {0:.2f} lc rgb variable, \\\n  data index 1 with points pt 6 ps {0:.2f} lw "
        "{1:.2f} lc rgb '#404040'",
        std::min(1.6, scale / 23), std::min(0.8, scale / 25));
  }
  source.commands += fmt::format(
      "unset key\nset palette defined ({})\nset cbrange [{}:{}]\nset cbtics {} scale 0.5\n"
      "set colorbox horizontal user origin {}, {:.4f} size {}, {:.4f}\n{}"
      "plot data index 0 with vectors nohead lw {:.2f} lc palette, \\\n"
      "  data index 1 {}with points {}, \\\n"
      "  data index 2 using 1:3:1:2:3:4 with boxxyerror fs empty lw 1.5 dt (6,4) lc rgb "
      "'#000000'\n",
      fmt::join(stops, ", "), picture.low, picture.high,
      tick_step(picture.high - picture.low, has_order ? 4 : 5), bar.left, bar.bottom, bar.width,
      bar.height, bar.label(picture.label), std::min(7.0, 0.45 * scale),
      has_order ? "using 1:2:(0x010101 * int(255 * (1 - $3))) " : "", spins);
  return source;
}

GnuplotSource gnuplot_source(const std::string& title, const SpinPicture& picture) {
  const auto rows = std::ssize(picture.spins);
  double scale = 0;
  GnuplotSource source = frame(title, static_cast<double>(picture.spins.at(0).size()),
                               static_cast<double>(rows), scale);

  // Each run of equal spins is one box, with a thin border so that viewers show no seams.
  source.data = "# runs of equal spins: left, right, top, bottom, spin\n";
  for (std::int64_t row = 0; row < rows; ++row) {
    const std::vector<int>& spins = picture.spins[row];
    for (auto first = spins.begin(); first != spins.end();) {
      const auto last = std::find_if(first, spins.end(), [&](int spin) { return spin != *first; });
      if (*first != 0) {
        source.data += fmt::format("{} {} {} {} {}\n", first - spins.begin(), last - spins.begin(),
                                   row, row + 1, *first);
      }
      first = last;
    }
  }
  source.commands += fmt::format(
      "plot data using 1:3:($1-0.5):($2-0.5):($3-0.5):($4-0.5):($5 > 0 ? 0x0072B2 : 0xE69F00) \\\n"
      "    with boxxyerror fs solid border lw 0.4 lc rgb variable notitle, \\\n"
      "  keyentry with boxes fs solid noborder fc rgb '{}' title 'up', \\\n"
      "  keyentry with boxes fs solid noborder fc rgb '#E69F00' title 'down', \\\n"
      "  keyentry with boxes fs empty lc rgb '#808080' title 'hole'\n",
      blue);
  return source;
}

}  // namespace ising_holes::report
