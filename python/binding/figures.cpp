#include <array>
#include <cmath>
#include <variant>

#include "app/report/figures/chart.hpp"
#include "app/report/render/ticks.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

/// A list of (text, italic, position).
nb::list runs_of(const std::string& notation) {
  constexpr std::array positions{"normal", "subscript", "superscript"};
  const report::Label label(notation);
  nb::list runs;
  for (const report::TextRun& run : label.runs)
    runs.append(nb::make_tuple(run.text, run.italic, positions.at(run.position)));
  return runs;
}

nb::dict axis_of(const report::Axis& axis, int most_ticks) {
  const report::Range range = axis.range.value_or(report::Range{});
  nb::dict described;
  described["label"] = runs_of(axis.label);
  described["logarithmic"] = axis.logarithmic;
  described["counts"] = axis.counts;
  described["range"] = nb::make_tuple(range.low, range.high);
  nb::list ticks;
  for (const auto& [value, label] : report::logarithmic_ticks(axis, most_ticks))
    ticks.append(nb::make_tuple(value, runs_of(label)));
  described["ticks"] = ticks;
  return described;
}

nb::dict trace_of(const report::Trace& trace) {
  constexpr std::array styles{"points", "open_points", "joined_points", "line",
                              "dashed", "dotted",      "band",          "dash_dotted"};
  std::vector<double> x, y, error;
  for (const report::Mark& mark : trace.marks) {
    x.push_back(report::is_drawn(mark) ? mark.x : NAN);
    y.push_back(report::is_drawn(mark) ? mark.y : NAN);
    error.push_back(report::error_of(mark));
  }
  const auto colour = static_cast<std::size_t>(std::max(trace.colour, 0));
  nb::dict described;
  described["label"] = runs_of(trace.label);
  described["style"] = styles.at(static_cast<std::size_t>(trace.style));
  described["rgb"] = report::rgb_of(trace.colour);
  described["shape"] = trace.shape.value_or(static_cast<int>(colour));
  described["dashes"] = colour / report::palette.size();
  described["x"] = array_of(std::move(x));
  described["y"] = array_of(std::move(y));
  described["error"] = array_of(std::move(error));
  return described;
}

template <class Item, class Convert>
nb::list list_of(const std::vector<Item>& items, Convert convert) {
  nb::list list;
  for (const Item& item : items) list.append(convert(item));
  return list;
}

void describe(const report::Chart& chart, nb::dict& figure) {
  figure["kind"] = "chart";
  figure["panels"] = list_of(chart.panels, [](const report::Panel& panel) {
    nb::dict described;
    described["x"] = axis_of(panel.x, report::most_horizontal_ticks);
    described["y"] = axis_of(panel.y, report::most_vertical_ticks(panel));
    described["traces"] = list_of(panel.traces, trace_of);
    described["height"] = panel.height;
    described["critical"] = panel.critical;
    described["pulls"] = panel.pulls;
    return described;
  });
}

nb::tuple place_of(const report::LatticePicture::Dot& dot) { return nb::make_tuple(dot.x, dot.y); }

nb::tuple sides_of(const report::LatticePicture::Box& box) {
  return nb::make_tuple(box.left, box.right, box.top, box.bottom);
}

void describe(const report::LatticePicture& picture, nb::dict& figure) {
  const auto ends = [](const report::LatticePicture::Segment& s) {
    return nb::make_tuple(nb::make_tuple(s.x, s.y), nb::make_tuple(s.x + s.dx, s.y + s.dy));
  };
  figure["kind"] = "lattice";
  figure["columns"] = picture.columns;
  figure["rows"] = picture.rows;
  figure["strip_bonds"] = list_of(picture.strip_bonds, ends);
  figure["string_bonds"] = list_of(picture.string_bonds, ends);
  figure["open_edges"] = list_of(picture.open_edges, ends);
  figure["strip_spins"] = list_of(picture.strip_spins, place_of);
  figure["string_spins"] = list_of(picture.string_spins, place_of);
  figure["holes"] = list_of(picture.holes, sides_of);
  if (picture.cell) figure["cell"] = sides_of(*picture.cell);
}

void describe(const report::MapPicture& picture, nb::dict& figure) {
  figure["kind"] = "map";
  figure["columns"] = picture.columns;
  figure["rows"] = picture.rows;
  figure["label"] = runs_of(picture.label);
  figure["range"] = nb::make_tuple(picture.low, picture.high);
  figure["bonds"] = list_of(picture.bonds, [](const report::MapPicture::Bond& bond) {
    return nb::make_tuple(bond.x, bond.y, bond.x + bond.dx, bond.y + bond.dy, bond.value);
  });
  figure["spins"] = list_of(picture.spins, [](const report::MapPicture::Spin& spin) {
    return nb::make_tuple(spin.x, spin.y, spin.order);
  });
  figure["order_label"] = runs_of(picture.order_label);
  figure["patches"] = list_of(picture.patches, [](const report::MapPicture::Patch& patch) {
    return nb::make_tuple(sides_of(patch.cell), runs_of(patch.label));
  });
}

void describe(const report::SpinPicture& picture, nb::dict& figure) {
  figure["kind"] = "spins";
  figure["spins"] = picture.spins;
}

}  // namespace

nb::dict to_python(const report::Figure& figure) {
  const report::GnuplotSource source = report::gnuplot_source(figure);
  nb::dict described;
  described["name"] = figure.name;
  described["caption"] = figure.note.empty() ? figure.caption : figure.caption + ' ' + figure.note;
  described["title"] = runs_of(figure.title);
  described["pixels"] = nb::make_tuple(source.width, source.height);
  std::visit([&](const auto& content) { describe(content, described); }, figure.content);
  return described;
}

}  // namespace ising_holes::python
