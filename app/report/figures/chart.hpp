#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "app/report/figures/pictures.hpp"

/// Figures described as values, for any renderer. Titles and labels are in the notation that Label
/// reads, and hold a user's words only through literal().
namespace ising_holes::report {

/// A mark whose x or y is not finite is left out, and breaks a line.
struct Mark {
  double x = 0;
  double y = 0;
  double error = 0;
};

using Marks = std::vector<Mark>;

bool is_drawn(const Mark& mark);
/// The half length of the error bar, which is 0 if the error is undefined.
double error_of(const Mark& mark);

enum class Style { points, open_points, joined_points, line, dashed, dotted, band, dash_dotted };

/// Colours from 0 on are from a palette that colour-blind readers can tell apart. Each also has a
/// shape of point, and dashes once the palette starts again.
inline constexpr int black = -1;
inline constexpr int grey = -2;

/// Okabe and Ito's palette without its yellow, which is faint on white, and two colours of Tol's.
inline constexpr std::array palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                    "#E69F00", "#56B4E9", "#882255", "#999933"};

/// How many shapes of points the renderers have.
inline constexpr int shape_count = 5;

/// A colour as "#RRGGBB".
const char* rgb_of(int colour);

struct Trace {
  std::string label;  ///< For the legend. Empty for none; a trace without marks is only that.
  Style style = Style::line;
  int colour = black;
  Marks marks{};
  std::optional<double> spike{};  ///< The x at which the curve diverges, if it does.
  std::optional<int> shape{};     ///< Of its points, if that is not the shape of its colour.
};

struct Range {
  double low = 0;
  double high = 0;

  void include(double value) { *this = {std::min(low, value), std::max(high, value)}; }
};

struct Axis {
  std::string label{};
  bool logarithmic = false;
  std::optional<Range> range{};  ///< Without it, all marks are shown.
  bool counts = false;           ///< Only whole numbers have a meaning on it.
};

struct Panel {
  Axis x{};  ///< Without a label, the panel sits on the next one and shares its axis.
  Axis y{};
  std::vector<Trace> traces{};
  int height = 300;                  ///< Of its frame, in pixels.
  std::optional<double> critical{};  ///< The x of T_c, where a line is drawn.
  bool pulls = false;                ///< Shade |y| < 2.
};

/// Whether the line of T_c lies within the panel.
bool shows_critical(const Panel& panel);

/// The range that shows all of the traces' y, with a margin.
Range y_range_of(const std::vector<Trace>& traces);

/// Panels one above the other, each with its legend above it and clear of the data. Every axis has
/// its range, and a panel that shares the next one's x axis has that axis's range and scale.
struct Chart {
  std::vector<Panel> panels{};
};

struct Figure {
  std::string name{};     ///< For its files.
  std::string caption{};  ///< What to see in it, in plain text.
  std::string title{};
  std::variant<Chart, LatticePicture, MapPicture, SpinPicture> content{};
  std::string note{};  ///< What this one leaves out. Unlike the caption, models do not share it.
};

/// A figure's name without the model that starts it in a study of several.
std::string_view without_model(std::string_view name);

/// The chart of these panels, with every range that they leave open chosen. A line through just
/// one mark becomes an open point, and a caption gets a sentence on the line of T_c if that shows.
Figure draw(const std::string& title, const std::vector<Panel>& panels,
            const std::string& name = "", const std::string& caption = "");

}  // namespace ising_holes::report
