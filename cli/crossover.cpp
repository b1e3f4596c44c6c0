#include "exact/crossover.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/estimates.hpp"
#include "analysis/parallel.hpp"
#include "cli/commands.hpp"
#include "cli/figure_files.hpp"
#include "cli/options.hpp"
#include "report/exact_figures.hpp"
#include "report/text.hpp"
#include "study/values.hpp"

namespace ising_holes::cli {
namespace {

using Tori = std::vector<exact::Crossover>;
using Onset = exact::SpikeOnset;
using report::Cell;

constexpr const char* examples = R"(  ising-holes crossover -N 6 -m 4 -n 4 --strips 4,16,64,256,1024
  ising-holes crossover -N 3 -m 8 -n 8 --strips 2,8,32,128 --plot crossover.pdf)";

/// What one model's tori say together.
struct Trend {
  exact::CriticalPoint critical{};
  std::optional<exact::LogSlopes> slopes{};
  std::optional<exact::LogSlopes> last_slopes{};  ///< Between the two largest tori.
  Onset onset{};
};

Trend trend_of(const Model& model, const Tori& tori, double aspect) {
  return {exact::critical_point(model), exact::log_slopes(tori),
          exact::log_slopes(std::span(tori).last(std::min<std::size_t>(2, tori.size()))),
          exact::spike_onset(model, aspect)};
}

std::string trend_text(const Trend& trend, std::size_t sizes) {
  std::string text = fmt::format("Tc is {:.10g}, and the exact amplitude is {:.6g}.\n",
                                 trend.critical.tc, trend.critical.amplitude);
  const auto add = [&](const char* where, const std::optional<exact::LogSlopes>& slopes) {
    if (!slopes) return;
    text += report::wrap(
        fmt::format("The slope against ln p {} is {:.6g} for the peak and {:.6g} for c(Tc).", where,
                    slopes->peak, slopes->at_tc));
  };
  add("over all sizes", trend.slopes);
  if (sizes > 2) add("of the last two", trend.last_slopes);
  if (trend.onset.kind == Onset::Kind::single_peak) {
    return text + "There is no separate rounded peak: the one peak sharpens into the spike.\n";
  }
  if (trend.onset.kind == Onset::Kind::appears && trend.onset.size) {
    return text + fmt::format("The spike first appears as a maximum of its own at {}.\n",
                              to_string(*trend.onset.size));
  }
  return text + report::wrap(fmt::format(
                    "The spike does not appear on any torus of up to {:.0e} cells a side.",
                    static_cast<double>(limits::cells)));
}

std::string tori_text(const Tori& tori, const Trend& trend) {
  const auto digits = [](double value) { return fmt::format("{:#.7g}", value); };
  report::TextRows rows{
      {"strips", "strings", "aspect", "peak T", "peak c", "c(Tc)", "other peak T", "other peak c"}};
  for (const auto& [size, peak, other, maxima, at_tc] : tori) {
    rows.push_back({std::to_string(size.strips), std::to_string(size.strings),
                    fmt::format("{:#.4g}", exact::aspect_of(trend.critical, size)),
                    digits(peak.temperature), digits(peak.specific_heat), digits(at_tc),
                    other ? digits(other->temperature) : "",
                    other ? digits(other->specific_heat) : ""});
  }
  return report::align(rows);
}

report::Document document_of(const std::vector<Model>& models, const std::vector<Tori>& tori,
                             const std::vector<Trend>& trends) {
  report::Table points = report::model_table(
      {"strips", "strings", "aspect", "peak_temperature", "peak_specific_heat",
       "specific_heat_at_tc", "other_peak_temperature", "other_peak_specific_heat"});
  report::Table scaling =
      report::model_table({"tc", "amplitude", "slope", "slope_at_tc", "last_slope",
                           "last_slope_at_tc", "spike_strips", "spike_strings"});
  constexpr double none = analysis::undefined;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const Trend& trend = trends[i];
    for (const exact::Crossover& torus : tori[i]) {
      const exact::Peak other = torus.other.value_or(exact::Peak{none, none});
      points.rows.push_back(report::model_row(
          models[i],
          {torus.size.strips, torus.size.strings, exact::aspect_of(trend.critical, torus.size),
           torus.peak.temperature, torus.peak.specific_heat, torus.specific_heat_at_tc,
           other.temperature, other.specific_heat}));
    }
    const exact::LogSlopes all = trend.slopes.value_or(exact::LogSlopes{none, none});
    const exact::LogSlopes last = trend.last_slopes.value_or(exact::LogSlopes{none, none});
    const bool appears = trend.onset.kind == Onset::Kind::appears;
    const Size spike = trend.onset.size.value_or(Size{});
    scaling.rows.push_back(report::model_row(
        models[i],
        {trend.critical.tc, trend.critical.amplitude, all.peak, all.at_tc, last.peak, last.at_tc,
         appears ? Cell(spike.strips) : Cell(), appears ? Cell(spike.strings) : Cell()}));
  }
  return {points, {}, {{"scaling", scaling}}};
}

int run_crossover(const Arguments& arguments) {
  const std::vector<Model> models = read_models(arguments);
  std::vector<std::int64_t> strips = read_counts(arguments, "--strips", 1, limits::cells);
  std::ranges::sort(strips);
  strips.erase(std::unique(strips.begin(), strips.end()), strips.end());
  limit_rows(models.size(), strips.size());
  const double aspect = arguments.parse("--aspect", study::parse_positive, "1");
  const Format format = read_format(arguments);
  const auto plot = read_plot(arguments);
  if (plot) report::limit_curves(models.size() * strips.size());
  apply_threads(arguments);

  std::vector<Tori> tori(models.size(), Tori(strips.size()));
  analysis::parallel_for(models.size() * strips.size(), [&](std::size_t k) {
    const std::size_t i = k / strips.size();
    const Size size =
        exact::size_at_aspect(exact::critical_point(models[i]), strips[k % strips.size()], aspect);
    tori[i][k % strips.size()] = exact::crossover(models[i], size);
  });
  std::vector<Trend> trends(models.size());
  analysis::parallel_for(models.size(),
                         [&](std::size_t i) { trends[i] = trend_of(models[i], tori[i], aspect); });

  if (format != Format::table) print(document_of(models, tori, trends), format);
  for (std::size_t i = 0; format == Format::table && i < models.size(); ++i) {
    print(fmt::format("{}{}\n\n{}\n{}", i > 0 ? "\n" : "", to_string(models[i]),
                      tori_text(tori[i], trends[i]), trend_text(trends[i], strips.size())));
  }
  if (plot) write_plot(report::crossover_figure(models, tori), *plot);
  return exit_code::done;
}

}  // namespace

Command crossover_command() {
  const std::vector<Option> own{
      {"--strips", "LIST", "Cells down each torus", Option::required},
      {"--aspect", "X", "Strings are velocity * strips / X; 1 (default) is in effect square"}};
  return {"crossover", "Exact peaks of the specific heat against the size of the torus",
          model_options() + own + plot_option() + format_option() + threads_option(), examples,
          run_crossover};
}

}  // namespace ising_holes::cli
