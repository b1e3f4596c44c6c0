#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/command.hpp"
#include "app/api/exact/curves.hpp"
#include "app/report/figures/exact_figures.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"
#include "app/study/values.hpp"

namespace ising_holes::api {
namespace {

using Onset = exact::SpikeOnset::Kind;

const Argument<std::vector<std::int64_t>> strips_argument{
    {"strips", "LIST", "Cells down each lattice", "", Option::required},
    counts_in(1, limits::cells)};
const Argument<double> aspect_argument{
    {"aspect", "X", "Strings are velocity * strips / X; 1 (default) is in effect square", "1"},
    one(study::as_positive)};

/// One model's lattices with one boundary, and what they say together.
struct ModelCrossover : report::CrossoverCurves {
  Boundary boundary = Boundary::periodic;
  /// The slope of the peak is that of the spikes alone. A slope that needs more sizes is NaN.
  exact::LogSlopes slopes{};
  exact::LogSlopes last_slopes{};  ///< Between the two largest lattices.
  exact::SpikeOnset onset{};       ///< With open sides it is sought only up to the largest lattice.
};

void lattice_columns(report::RowWriter row, const ModelCrossover& model,
                     const exact::Crossover& lattice, const exact::NamedPeaks& named) {
  const auto add_peak = [&](const std::string& name, const std::string& meaning,
                            const std::optional<exact::Peak>& peak,
                            const std::string& heading = "") {
    const auto [temperature, height] = peak.value_or(exact::Peak{NAN, NAN});
    row.add({name + "_temperature", "Where c has " + meaning, heading + " T", 7}, temperature);
    row.add({name + "_specific_heat", "c there", heading + " c", 7}, height);
  };
  row.model(model.geometry).cells(lattice.size);
  row.add({"aspect", "velocity * strips / strings", "", 4},
          exact::aspect_of(model.critical, lattice.size));
  add_peak("peak", "the maximum nearest T_c", lattice.peak);
  row.add({"specific_heat_at_tc", "c(T_c)", "c(Tc)", 7}, lattice.specific_heat_at_tc);
  add_peak("other_peak", "its highest other maximum", lattice.other);
  row.boundary(lattice.size);
  add_peak("rounded_peak", "its rounded peak", named.rounded, "rounded peak");
  add_peak("spike", "its spike", named.spike, "spike");
}

void trend_columns(report::RowWriter row, const ModelCrossover& model) {
  row.model(model.geometry).add({"tc", "T_c"}, model.critical.tc);
  row.add({"amplitude", "A, which all four slopes tend to"}, model.critical.amplitude);
  row.add({"slope", "Of the spikes against ln p, over all sizes"}, model.slopes.peak);
  row.add({"slope_at_tc", "Of c(T_c), over all sizes"}, model.slopes.at_tc);
  row.add({"last_slope", "Of the spikes, over the last two sizes"}, model.last_slopes.peak);
  row.add({"last_slope_at_tc", "Of c(T_c), over the last two sizes"}, model.last_slopes.at_tc);
  const auto first = model.onset.kind == Onset::appears ? model.onset.size : std::nullopt;
  row.add({"spike_strips", "Cells down the first lattice that shows the spike"},
          first ? first->strips : report::Cell());
  row.add({"spike_strings", "Cells across it"}, first ? first->strings : report::Cell());
  row.boundary(Size{.boundary = model.boundary});
}

report::Table lattice_table(std::span<const ModelCrossover> models) {
  report::TableOf table(lattice_columns);
  for (const ModelCrossover& model : models) {
    for (std::size_t i = 0; i < model.lattices.size(); ++i)
      table.add(model, model.lattices[i], model.named[i]);
  }
  return table;
}

report::Text crossover_text(const ModelCrossover& model) {
  report::Text text =
      report::to_text(lattice_table({&model, 1})
                          .select({"strips", "strings", "aspect", "specific_heat_at_tc",
                                   "spike_temperature", "spike_specific_heat",
                                   "rounded_peak_temperature", "rounded_peak_specific_heat"}));
  text += fmt::format("\nTc is {:.10g}, and the exact amplitude is {:.6g}.\n", model.critical.tc,
                      model.critical.amplitude);
  const auto add = [&](const char* where, const exact::LogSlopes& slopes) {
    if (std::isnan(slopes.at_tc)) return;
    const std::string spikes =
        std::isnan(slopes.peak) ? "" : fmt::format(" and {:.6g} for the spikes", slopes.peak);
    text += fmt::format("The slope against ln p {} is {:.6g} for c(Tc){}.\n", where, slopes.at_tc,
                        spikes);
  };
  add("over all sizes", model.slopes);
  if (model.lattices.size() > 2) add("of the last two", model.last_slopes);

  if (model.onset.kind == Onset::single_peak)
    return text + "There is no separate rounded peak: the one peak sharpens into the spike.\n";
  if (model.onset.kind == Onset::appears && model.onset.size) {
    return text + fmt::format("The spike first appears as a maximum of its own at {}.\n",
                              to_string(*model.onset.size));
  }
  if (!joins_left_and_right(model.boundary)) {
    return text + fmt::format("The spike does not appear with up to {} strips.\n",
                              model.lattices.back().size.strips);
  }
  return text + fmt::format("The spike does not appear on any {} of up to {:.0e} cells a side.\n",
                            model.boundary == Boundary::periodic ? "torus" : "stack",
                            static_cast<double>(limits::cells));
}

exact::LogSlopes slopes_from(const ModelCrossover& model, std::size_t first) {
  std::vector<exact::Crossover> spikes;
  for (std::size_t i = first; i < model.lattices.size(); ++i) {
    if (model.named[i].spike) spikes.push_back(model.lattices[i]);
  }
  const exact::LogSlopes none{NAN, NAN};
  return {exact::log_slopes(spikes).value_or(none).peak,
          exact::log_slopes(std::span(model.lattices).subspan(first)).value_or(none).at_tc};
}

double seconds_for(const std::vector<ModelCrossover>& models) {
  // The search for the maxima of one lattice took 50 to 110 values of c, on 18 small open lattices.
  double seconds = 0;
  for (const ModelCrossover& model : models) {
    for (const exact::Crossover& lattice : model.lattices)
      seconds += 90 * exact::Solution(model.geometry).seconds_per_point(lattice.size);
  }
  return seconds;
}

std::vector<ModelCrossover> crossovers_of(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries = geometries_of(arguments);
  const std::vector<std::int64_t> strips = study::sorted_once(arguments[strips_argument]);
  const std::vector<Boundary> edges = arguments[boundary_argument];
  const double aspect = arguments[aspect_argument];
  const std::size_t lattices = limit_rows({geometries.size(), edges.size(), strips.size()});
  if (call.wants_figure) limit_curves(lattices);

  std::vector<ModelCrossover> models(geometries.size() * edges.size());
  Steps steps(call, lattices + 2 * models.size());
  steps.take(models.size(), [&](std::size_t i) {
    ModelCrossover& model = models[i];
    model.geometry = geometries[i / edges.size()];
    model.boundary = edges[i % edges.size()];
    const exact::Solution solution(model.geometry);
    require_within_reach("cell", solution, std::nullopt);
    model.critical = solution.critical().required();
    for (const std::int64_t count : strips) {
      const Size size{count, exact::size_at_aspect(model.critical, count, aspect).strings,
                      model.boundary};
      require_within_reach("strips", solution, size);
      model.lattices.emplace_back().size = size;
    }
  });
  inform_if_slow(seconds_for(models), call);

  const exact::BeforeEachPoint poll = [&] { throw_if_stopped(call.should_stop); };
  steps.take(lattices, [&](std::size_t k) {
    ModelCrossover& model = models[k / strips.size()];
    exact::Crossover& lattice = model.lattices[k % strips.size()];
    lattice = exact::Solution(model.geometry).crossover(lattice.size, poll);
  });
  steps.take(models.size(), [&](std::size_t i) {
    ModelCrossover& model = models[i];
    const exact::Solution solution(model.geometry);
    model.named = solution.named_peaks(model.lattices);
    model.slopes = slopes_from(model, 0);
    model.last_slopes = slopes_from(model, strips.size() - std::min<std::size_t>(2, strips.size()));
    const std::int64_t most_strips =
        joins_left_and_right(model.boundary) ? limits::cells : strips.back();
    model.onset = solution.spike_onset(aspect, model.boundary, most_strips, poll);
  });
  return models;
}

void add_curves(report::CrossoverCurves& model, const report::Abscissa& abscissa) {
  const exact::Solution solution(model.geometry);
  const auto heat = [&](const std::optional<Size>& size) {
    return exact_marks(solution, {size}, report::Ordinate::specific_heat, abscissa);
  };
  for (const exact::Crossover& lattice : model.lattices) model.heats.push_back(heat(lattice.size));
  model.infinite_heat = heat(std::nullopt);

  const exact::Solution decoupled = solution.decoupled();
  model.is_excess = !decoupled.spike_temperature();
  const auto excess = [&](const std::optional<Size>& size, double t) {
    const auto difference = exact::attempt([&] {
      return solution.sketch({size, 1 + t, Unit::tc}).specific_heat -
             (!model.is_excess ? 0
                               : decoupled.sketch({std::nullopt, 1 + t, Unit::tc}).specific_heat);
    });
    return report::Mark{std::abs(t), difference.value_or(NAN)};
  };
  const Size& largest = model.lattices.back().size;
  const double slope = model.critical.mass_slope;
  const double nearest = std::max(1e-10, 0.03 / (slope * static_cast<double>(largest.strips)));
  const double widest = std::min(0.9, std::max(10 * nearest, std::min(0.3, 3 / slope)));
  constexpr int marks = 30;
  for (int i = 0; i < marks; ++i) {
    const double t = nearest * std::pow(widest / nearest, i / (marks - 1.0));
    for (const int side : {0, 1}) {
      model.infinite_excess[side].push_back(excess(std::nullopt, side == 0 ? -t : t));
      model.largest_excess[side].push_back(excess(largest, side == 0 ? -t : t));
    }
  }
}

Reply find_crossovers(const Arguments& arguments, const Call& call) {
  const std::vector<ModelCrossover> models = crossovers_of(arguments, call);
  Reply reply;
  reply.document.points = lattice_table(models);
  reply.document.tables.emplace_back("scaling", table_of(trend_columns, models));
  for (const ModelCrossover& model : models) {
    if (!call.for_people) break;
    if (!reply.text.empty()) reply.text += "\n";
    if (arguments.has(boundary_argument.name))
      reply.text += fmt::format("Boundary: {}\n", name(model.boundary));
    reply.text += crossover_text(model);
  }
  if (!call.wants_figure) return reply;
  std::vector<report::CrossoverCurves> drawn(models.begin(), models.end());
  const report::Abscissa abscissa = crossover_abscissa(drawn);
  for (report::CrossoverCurves& model : drawn) add_curves(model, abscissa);
  reply.figure = crossover_figure(drawn);
  return reply;
}

}  // namespace

ExactCommand crossover_command() {
  return {"crossover", "Exact peaks of c against the size; for scaled curves, see exact --collapse",
          R"(  ising-holes crossover -N 6 -m 4 -n 4 --strips 4,16,64,256,1024
  ising-holes crossover -N 6 -m 4 -n 4 --strips 1,2,4,8,16 --boundary periodic,open-vertical
  ising-holes crossover -N 3 -m 8 -n 8 --strips 2,8,32,128 --plot crossover.pdf)",
          model_options() + Options{strips_argument, aspect_argument, boundary_argument},
          find_crossovers};
}

}  // namespace ising_holes::api
