#include "app/report/exact_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "analysis/parallel.hpp"
#include "exact/query.hpp"
#include "model/error.hpp"

namespace ising_holes::report {
namespace {

constexpr std::size_t parameters = 5;
constexpr std::array<const char*, parameters> letters{"N", "m", "n", "J", "J′"};
constexpr std::array<const char*, parameters> parameter_labels{
    "string spacing {/:Italic N}", "strip width {/:Italic m}", "string length {/:Italic n}",
    "vertical coupling {/:Italic J}", "horizontal coupling {/:Italic J}′"};

double parameter(const Model& model, std::size_t k) {
  return std::array{
      static_cast<double>(model.string_spacing), static_cast<double>(model.strip_width),
      static_cast<double>(model.string_length), model.j_vertical, model.j_horizontal}[k];
}

std::set<double> values_of(std::span<const Model> models, std::size_t k) {
  std::set<double> values;
  for (const Model& model : models) values.insert(parameter(model, k));
  return values;
}

std::string joined(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second : first + ", " + second;
}

ModelLabels label_models_without(std::span<const Model> models,
                                 const std::set<std::size_t>& left_out) {
  ModelLabels labels{"", std::vector<std::string>(models.size())};
  for (std::size_t k = 0; k < parameters; ++k) {
    if (left_out.contains(k)) continue;
    const auto extend = [&](std::string& label, const Model& model) {
      label = joined(label, fmt::format("{} = {}", letters[k], parameter(model, k)));
    };
    if (values_of(models, k).size() == 1) {
      extend(labels.shared, models[0]);
    } else {
      for (std::size_t i = 0; i < models.size(); ++i) extend(labels.own[i], models[i]);
    }
  }
  return labels;
}

/// Wide enough for every maximum, and for the spike of the smallest torus.
Abscissa abscissa_around(std::span<const Model> models,
                         std::span<const std::vector<exact::Crossover>> tori) {
  Range range{1, 1};
  for (std::size_t i = 0; i < models.size(); ++i) {
    const exact::CriticalPoint critical = exact::critical_point(models[i]);
    for (const exact::Crossover& torus : tori[i]) {
      const double width =
          std::min(0.3, 5 / (static_cast<double>(torus.size.strips) * critical.mass_slope));
      for (const exact::Peak& peak : torus.maxima) {
        range.low = std::min({range.low, 1 - width, (1 - width) * peak.temperature / critical.tc});
        range.high =
            std::max({range.high, 1 + width, (1 + width) * peak.temperature / critical.tc});
      }
    }
  }
  return {Abscissa::reduced, range};
}

/// c less that of decoupled strips, on both sides of T_c, for the infinite lattice and for one
/// size. The first is a line of slope -A against ln|t| near T_c, and the second leaves it at its
/// rounding.
void add_spike(const Model& model, const Size& size, bool with_labels, Panel& panel) {
  const exact::CriticalPoint critical = exact::critical_point(model);
  const double nearest =
      std::max(1e-10, 0.03 / (critical.mass_slope * static_cast<double>(size.strips)));
  const double widest = std::max(10 * nearest, std::min(0.3, 3 / critical.mass_slope));
  const auto excess = [&](const std::optional<Size>& own, double t) {
    exact::Query query{model, own, 1 + t, exact::Scale::tc, {}};
    try {
      const double heat = exact::sketch(query).specific_heat;
      query.size.reset();
      query.options.decoupled = true;
      return heat - exact::sketch(query).specific_heat;
    } catch (const exact::AccuracyError&) {
      return std::nan("");
    }
  };
  for (const int side : {-1, 1}) {
    const int colour = side < 0 ? 0 : 1;
    Trace infinite{side < 0 ? "infinite, below T_c" : "above", Style::line, colour};
    Trace finite{side < 0 ? "" : label_of(size), Style::dotted, colour};
    constexpr int marks = 30;
    for (int i = 0; i < marks; ++i) {
      const double t = nearest * std::pow(std::min(0.9, widest) / nearest, i / (marks - 1.0));
      infinite.marks.push_back({t, excess(std::nullopt, side * t)});
      finite.marks.push_back({t, excess(size, side * t)});
    }
    if (side > 0)
      panel.traces.push_back(
          slope_trace(-critical.amplitude, 30 * nearest, infinite.marks.front()));
    if (side > 0) panel.traces.back().label = with_labels ? "slope −{/:Italic A}" : "";
    for (Trace* trace : {&infinite, &finite}) {
      if (!with_labels) trace->label.clear();
      panel.traces.push_back(std::move(*trace));
    }
  }
}

}  // namespace

void limit_curves(std::size_t count) {
  if (count <= most_curves) return;
  throw InputError(fmt::format("{} curves cannot be told apart in one plot; give at most {}", count,
                               most_curves));
}

ModelLabels label_models(std::span<const Model> models) { return label_models_without(models, {}); }

std::string label_with_size(const std::string& first, const std::optional<Size>& size) {
  return size ? joined(first, label_of(*size)) : first;
}

Trace slope_trace(double amplitude, double first, const Mark& last) {
  return {"",
          Style::dashed,
          grey,
          {{first, last.y + amplitude * std::log(first / last.x)}, {last.x, last.y}}};
}

Figure exact_figure(const CurveRequest& request) {
  std::vector<std::optional<Size>> sizes(request.sizes.begin(), request.sizes.end());
  if (sizes.empty()) sizes.emplace_back();
  if (request.kinds && request.quantity != Ordinate::energy &&
      request.quantity != Ordinate::specific_heat) {
    throw InputError("only the energy and the specific heat can be drawn by kind of bond");
  }
  limit_curves(request.models.size() * sizes.size() * (request.kinds ? 4 : 1));
  const ModelLabels labels = label_models(request.models);
  Panel panel{request.abscissa.axis(),
              {label_of(request.quantity) + (request.per_site ? " per site" : " per spin")}};
  panel.height = 340;
  std::map<std::size_t, double> spikes;
  for (std::size_t i = 0; i < request.models.size(); ++i) {
    const Model& model = request.models[i];
    const double tc = exact::critical_point(model).tc;
    for (const auto& size : sizes) {
      const auto add = [&](const std::string& part, std::optional<std::size_t> kind) {
        if (!size && !request.options.decoupled) {
          spikes[panel.traces.size()] = request.abscissa.x_of(1 / tc, tc);
        }
        const ExactCurve curve{model, size, request.options, request.per_site, kind};
        Trace trace{joined(label_with_size(labels.own[i], size), part), Style::line,
                    static_cast<int>(panel.traces.size())};
        trace.marks = exact_marks(curve, request.quantity, request.abscissa);
        panel.traces.push_back(std::move(trace));
      };
      add(request.kinds ? "all bonds" : "", std::nullopt);
      for (std::size_t kind = 0; request.kinds && kind < 3; ++kind) {
        add(std::array{"horizontal", "strip", "string"}[kind], kind);
      }
    }
  }
  std::string title = labels.shared;
  if (request.options.decoupled) title += "; decoupled";
  if (request.options.formula == exact::Formula::printed) {
    title += "; formula as printed";
  } else if (request.quantity == Ordinate::specific_heat) {
    panel.y.range = range_under_spikes(panel.traces, spikes, request.abscissa);
  }
  return draw(title, {panel});
}

exact::Peak rounded_peak_of(const Model& model) {
  try {
    if (const auto peak = exact::rounded_peak(model)) return *peak;
  } catch (const exact::AccuracyError&) {
    // T_c and the amplitude may be known where the whole curve is not.
  }
  return {NAN, NAN};
}

ParameterAxis::ParameterAxis(std::span<const Model> models) {
  std::size_t along = 0;
  for (std::size_t k = 1; k < parameters; ++k) {
    if (values_of(models, k).size() > values_of(models, along).size()) along = k;
  }
  const std::set<double> values = values_of(models, along);
  axis = {parameter_labels[along], *values.begin() > 0 && *values.rbegin() >= 16 * *values.begin()};
  for (const Model& model : models) x.push_back(parameter(model, along));
  // A parameter that goes in step with this one does not set curves apart, so the axis names it.
  std::set<std::size_t> on_axis{along};
  for (std::size_t k = 0; k < parameters && values.size() == models.size(); ++k) {
    if (k == along || values_of(models, k).size() == 1) continue;
    on_axis.insert(k);
    const auto equal = [&](const Model& model) {
      return parameter(model, k) == parameter(model, along);
    };
    axis.label +=
        fmt::format(std::ranges::all_of(models, equal) ? fmt::runtime(" = {}")
                                                       : fmt::runtime(", with {} in step"),
                    letters[k]);
  }
  labels = label_models_without(models, on_axis);
}

Figure critical_figure(std::span<const Model> models) {
  const ParameterAxis along(models);
  limit_curves(std::set(along.labels.own.begin(), along.labels.own.end()).size());
  Panel temperatures{.y = {"temperature {/:Italic T}"}, .height = 220};
  Panel height{.y = {"rounded peak of {/:Italic c}"}, .height = 150};
  Panel amplitude{.x = along.axis, .y = {"amplitude {/:Italic A} of the spike"}, .height = 170};
  std::vector<exact::Peak> rounded(models.size());
  analysis::parallel_for(models.size(),
                         [&](std::size_t i) { rounded[i] = rounded_peak_of(models[i]); });
  std::map<std::string, std::size_t> curves;
  std::set<double> amplitudes;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const std::string& label = along.labels.own[i];
    const auto [curve, added] = curves.try_emplace(label, curves.size());
    const std::size_t k = curve->second;
    if (added) {
      const auto colour = static_cast<int>(k);
      temperatures.traces.push_back(
          {joined(label, "{/:Italic T}_c"), Style::joined_points, colour});
      temperatures.traces.push_back({k == 0 ? "rounded peak" : "", Style::open_points, colour});
      height.traces.push_back({"", Style::open_points, colour});
      amplitude.traces.push_back({"", Style::joined_points, colour});
    }
    const exact::CriticalPoint critical = exact::critical_point(models[i]);
    amplitudes.insert(critical.amplitude);
    temperatures.traces[2 * k].marks.push_back({along.x[i], critical.tc});
    temperatures.traces[2 * k + 1].marks.push_back({along.x[i], rounded[i].temperature});
    height.traces[k].marks.push_back({along.x[i], rounded[i].specific_heat});
    amplitude.traces[k].marks.push_back({along.x[i], critical.amplitude});
  }
  amplitude.y.logarithmic = *amplitudes.rbegin() > 300 * *amplitudes.begin();
  std::vector panels{temperatures, height, amplitude};
  for (Panel& panel : panels) {
    for (Trace& trace : panel.traces) std::ranges::sort(trace.marks, {}, &Mark::x);
  }
  if (std::ranges::all_of(rounded,
                          [](const exact::Peak& peak) { return std::isnan(peak.temperature); })) {
    panels[0].traces[1].label.clear();
    panels.erase(panels.begin() + 1);
  }
  return draw(along.labels.shared, panels);
}

Figure crossover_figure(std::span<const Model> models,
                        std::span<const std::vector<exact::Crossover>> tori) {
  limit_curves(models.size() * tori[0].size());
  const ModelLabels labels = label_models(models);
  const Abscissa abscissa = abscissa_around(models, tori);
  Panel curves{.x = abscissa.axis(), .y = {label_of(Ordinate::specific_heat)}, .critical = 1};
  Panel heights{.x = {"strips {/:Italic p}", true}, .y = curves.y, .height = 220};
  Panel spike{.x = {"|1 − {/:Italic T} / {/:Italic T}_c|", true},
              .y = {"{/:Italic c} − {/:Italic c} of decoupled strips"},
              .height = 220};
  std::map<std::size_t, double> spikes;
  int colour = 0;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const int own = models.size() > 1 ? static_cast<int>(i) : black;
    const Boundary boundary = tori[i].front().size.boundary;
    const std::string label =
        joined(labels.own[i], boundary == Boundary::periodic ? "" : std::string(name(boundary)));
    Trace peaks{joined(label, "spike"), Style::joined_points, own};
    Trace at_tc{joined(label, "at T_c"), Style::open_points, own};
    const std::vector<exact::NamedPeaks> named = exact::named_peaks(models[i], tori[i]);
    for (std::size_t k = 0; k < named.size(); ++k) {
      const exact::Crossover& torus = tori[i][k];
      curves.traces.push_back(
          {label_with_size(labels.own[i], torus.size), Style::line, colour++,
           exact_marks({models[i], torus.size}, Ordinate::specific_heat, abscissa)});
      if (named[k].spike)
        peaks.marks.push_back({static_cast<double>(torus.size.strips), torus.peak.specific_heat});
      at_tc.marks.push_back({static_cast<double>(torus.size.strips), torus.specific_heat_at_tc});
    }
    if (peaks.marks.empty()) peaks.label.clear();
    add_spike(models[i], tori[i].back().size, i == 0, spike);
    spikes[curves.traces.size()] = 1;
    curves.traces.push_back({i == 0 ? "infinite" : "", Style::dashed, black,
                             exact_marks({models[i]}, Ordinate::specific_heat, abscissa)});
    heights.traces.insert(heights.traces.end(),
                          {peaks, at_tc,
                           slope_trace(exact::critical_point(models[i]).amplitude, at_tc.marks[0].x,
                                       std::ranges::max(at_tc.marks, {}, &Mark::x))});
  }
  heights.traces.back().label = "exact amplitude";
  curves.y.range = range_under_spikes(curves.traces, spikes, abscissa);
  return draw(labels.shared, {curves, spike, heights});
}

}  // namespace ising_holes::report
