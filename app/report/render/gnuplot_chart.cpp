#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "app/report/render/gnuplot.hpp"
#include "app/report/render/ticks.hpp"

namespace ising_holes::report {
namespace {

// In pixels.
constexpr int left_margin = 88;
constexpr int right_margin = 24;
constexpr int centre = (figure_width + left_margin - right_margin) / 2;
constexpr int title_height = 34;
constexpr int legend_row_height = 21;
constexpr int axis_height = 60;
constexpr int shared_axis_gap = 12;

/// gnuplot's numbers of the filled shapes of points. Each one's open form has the number before it.
constexpr std::array<int, shape_count> filled_shapes{7, 5, 9, 13, 11};

std::string axis_commands(char name, const Axis& axis, int most_ticks, bool is_numbered = true) {
  const Range range = axis.range.value();
  const std::string text =
      fmt::format("unset logscale {0}\nset {0}range [{1}:{2}]\n", name, range.low, range.high) +
      (axis.logarithmic ? fmt::format("set logscale {}\n", name) : "");
  std::vector<std::string> ticks;
  for (const auto& [value, label] : logarithmic_ticks(axis, most_ticks))
    ticks.push_back(fmt::format("{} {:g}", gnuplot_string(Label(is_numbered ? label : "")), value));
  if (!ticks.empty()) return text + fmt::format("set {}tics ({})\n", name, fmt::join(ticks, ", "));
  const double step =
      std::max(tick_step(range.high - range.low, most_ticks), axis.counts ? 1.0 : 0.0);
  const int decimals = -static_cast<int>(std::floor(std::log10(step) + 0.01));
  const bool fixed = decimals >= 0 && std::max(-range.low, range.high) > 1e-3;
  return text + fmt::format("set {0}tics {1:.3g} nologscale\nset format {0} '{2}'\n", name, step,
                            !is_numbered ? ""
                            : fixed      ? fmt::format("%.{}f", decimals)
                                         : "%h");
}

std::string style_clause(const Trace& trace) {
  const auto index = static_cast<std::size_t>(std::max(trace.colour, 0));
  const int shape = filled_shapes[trace.shape.value_or(static_cast<int>(index)) % shape_count];
  const std::size_t dashes = 1 + index / palette.size();
  const auto with = [&](const std::string& how) {
    return fmt::format("with {} lc rgb '{}'", how, rgb_of(trace.colour));
  };
  const bool has_errors =
      std::ranges::any_of(trace.marks, [](const Mark& mark) { return error_of(mark) > 0; });
  const char* points = has_errors ? "yerrorbars" : "points";
  switch (trace.style) {
    case Style::points:
      return with(fmt::format("{} pt {} ps 0.7", points, shape));
    case Style::open_points:
      return with(fmt::format("{} pt {} ps 1", points, shape - 1));
    case Style::joined_points:
      return with(fmt::format("linespoints pt {} ps 0.7 lw 1.2 dt {}", shape, dashes));
    case Style::line:
      return with(fmt::format("lines lw 1.5 dt {}", dashes));
    case Style::dashed:
      return with("lines lw 1.5 dt (7,5)");
    case Style::dotted:
      return with("lines lw 1.8 dt (2,3)");
    case Style::dash_dotted:
      return with("lines lw 1.5 dt (10,4,2,4)");
    case Style::band:
      return with("filledcurves fs transparent solid 0.35 noborder");
  }
  return "";
}

/// Builds a figure from the top down.
class Canvas {
 public:
  explicit Canvas(int height) : source_{.width = figure_width, .height = height} {}

  void add(std::string_view commands) { source_.commands += commands; }
  [[nodiscard]] double screen_y(int from_top) const {
    return 1 - from_top / (1.0 * source_.height);
  }

  /// Placed by hand, since each terminal would put an axis's own label somewhere else.
  void label(int number, const std::string& text, int x, int y, std::string_view options = "") {
    add(fmt::format("set label {} {} at screen {:.4f}, screen {:.4f} {}center\n", number,
                    gnuplot_string(Label(text)), x / (1.0 * figure_width), screen_y(y), options));
  }

  void plot(const std::vector<Trace>& traces) {
    std::vector<std::string> clauses{"NaN notitle"};  // Lets a panel without data be drawn.
    for (const Trace& trace : traces) {
      const bool has_marks = std::ranges::any_of(trace.marks, is_drawn);
      if (!has_marks && (trace.label.empty() || !trace.marks.empty())) continue;
      const std::string style = style_clause(trace);
      const char* columns = trace.style == Style::band             ? "1:($2-$3):($2+$3)"
                            : style.starts_with("with yerrorbars") ? "1:2:3"
                                                                   : "1:2";
      clauses.push_back(fmt::format(
          "{} {} title {}",
          has_marks ? fmt::format("data index {} using {}", store(trace), columns) : "keyentry",
          style, gnuplot_string(Label(trace.label))));
    }
    add(fmt::format("plot {}\n", fmt::join(clauses, ", \\\n  ")));
  }

  GnuplotSource finish() && { return std::move(source_); }

 private:
  int store(const Trace& trace) {
    std::string& data = source_.data;
    data += fmt::format("# index {}: x, y, error. {}\n", blocks_, Label(trace.label).plain());
    bool broken = true;
    for (const Mark& mark : trace.marks) {
      if (is_drawn(mark))
        data += fmt::format("{} {:.12g} {:.4g}\n", mark.x, mark.y, error_of(mark));
      if (!is_drawn(mark) && !broken) data += '\n';
      broken = !is_drawn(mark);
    }
    data += broken ? "\n" : "\n\n";
    return blocks_++;
  }

  GnuplotSource source_;
  int blocks_ = 0;
};

int legend_rows(const Panel& panel) {
  int entries = 0;
  std::size_t longest = 0;
  for (const Trace& trace : panel.traces) {
    entries += trace.label.empty() ? 0 : 1;
    longest = std::max(longest, Label(trace.label).plain().size());
  }
  const int entry_width = 62 + static_cast<int>(longest) * font_pixels * 2 / 3;
  const int columns = std::max(1, (figure_width - left_margin) / entry_width);
  return (entries + columns - 1) / columns;
}

int legend_height(const Panel& panel) {
  return legend_rows(panel) > 0 ? legend_rows(panel) * legend_row_height + 8 : 0;
}

int height_of(const Panel& panel) {
  return legend_height(panel) + panel.height +
         (panel.x.label.empty() ? shared_axis_gap : axis_height);
}

void draw_panel(const Panel& panel, int top, Canvas& canvas) {
  const int frame = top + legend_height(panel);
  canvas.add(fmt::format("\nset tmargin at screen {:.4f}\nset bmargin at screen {:.4f}\n",
                         canvas.screen_y(frame), canvas.screen_y(frame + panel.height)));
  canvas.add(fmt::format("set key at screen {:.4f}, screen {:.4f} maxrows {}\n",
                         left_margin / (1.0 * figure_width) - 0.02, canvas.screen_y(top),
                         std::max(1, legend_rows(panel))));
  canvas.add(axis_commands('x', panel.x, most_horizontal_ticks, !panel.x.label.empty()));
  canvas.label(2, panel.x.label, centre, frame + panel.height + 42);
  canvas.label(3, panel.y.label, 18, frame + panel.height / 2, "rotate ");
  canvas.add(axis_commands('y', panel.y, most_vertical_ticks(panel)));
  canvas.add("unset arrow\nunset object\n");
  if (panel.pulls) {
    canvas.add(
        "set object rectangle from graph 0, first -2 to graph 1, first 2 behind fc rgb '#ECECEC' "
        "fs solid noborder\n"
        "set arrow from graph 0, first 0 to graph 1, first 0 nohead back lc rgb '#999999'\n");
  }
  if (shows_critical(panel)) {
    canvas.add(fmt::format(
        "set arrow from first {0}, graph 0 to first {0}, graph 1 nohead back lc rgb '#BBBBBB'\n",
        panel.critical.value_or(0)));
  }
  canvas.plot(panel.traces);
}

}  // namespace

GnuplotSource gnuplot_source(const std::string& title, const Chart& chart) {
  const std::vector<Panel>& panels = chart.panels;
  int height = title_height;
  for (const Panel& panel : panels) height += height_of(panel);
  Canvas canvas(height);
  canvas.add(
      fmt::format("set multiplot\nset lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n"
                  "set key top left Left reverse vertical samplen 2 width 1\nset tics scale 0.7\n"
                  "set xtics offset 0, 0.2\n"
                  "set errorbars 0.6\nset pointintervalbox 0.01\nset clip two\nset minussign\n",
                  left_margin / (1.0 * figure_width), 1 - right_margin / (1.0 * figure_width)));
  canvas.label(1, title, centre, title_height / 2);
  int top = title_height;
  for (auto panel = panels.begin(); panel != panels.end(); ++panel) {
    draw_panel(*panel, top, canvas);
    if (panel == panels.begin()) canvas.add("unset label 1\n");
    top += height_of(*panel);
  }
  canvas.add("unset multiplot\n");
  return std::move(canvas).finish();
}

}  // namespace ising_holes::report
