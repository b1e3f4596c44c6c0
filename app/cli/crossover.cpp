#include "app/api/crossover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/cli/options.hpp"
#include "app/report/text.hpp"
#include "app/study/values.hpp"

namespace ising_holes::cli {
namespace {

using Onset = exact::SpikeOnset;

constexpr const char* crossover_examples =
    R"(  ising-holes crossover -N 6 -m 4 -n 4 --strips 4,16,64,256,1024
  ising-holes crossover -N 6 -m 4 -n 4 --strips 1,2,4,8,16 --boundary periodic,open-vertical
  ising-holes crossover -N 3 -m 8 -n 8 --strips 2,8,32,128 --plot crossover.pdf)";

std::string trend_text(const api::ModelCrossover& found) {
  std::string text = fmt::format("Tc is {:.10g}, and the exact amplitude is {:.6g}.\n",
                                 found.critical.tc, found.critical.amplitude);
  const auto add = [&](const char* where, const exact::LogSlopes& slopes) {
    if (std::isnan(slopes.at_tc)) return;
    const std::string spikes =
        std::isnan(slopes.peak) ? "" : fmt::format(" and {:.6g} for the spikes", slopes.peak);
    text += fmt::format("The slope against ln p {} is {:.6g} for c(Tc){}.\n", where, slopes.at_tc,
                        spikes);
  };
  add("over all sizes", found.slopes);
  if (found.tori.size() > 2) add("of the last two", found.last_slopes);
  if (found.onset.kind == Onset::Kind::single_peak) {
    return text + "There is no separate rounded peak: the one peak sharpens into the spike.\n";
  }
  if (found.onset.kind == Onset::Kind::appears && found.onset.size) {
    return text + fmt::format("The spike first appears as a maximum of its own at {}.\n",
                              to_string(*found.onset.size));
  }
  if (!joins_left_and_right(found.boundary)) {
    return text + fmt::format("The spike does not appear with up to {} strips.\n",
                              found.tori.back().size.strips);
  }
  return text + report::wrap(
                    fmt::format("The spike does not appear on any {} of up to {:.0e} cells a side.",
                                found.boundary == Boundary::periodic ? "torus" : "stack",
                                static_cast<double>(limits::cells)));
}

std::string tori_text(const api::ModelCrossover& found) {
  const auto digits = [](double value) { return fmt::format("{:#.7g}", value); };
  report::TextRows rows{{"strips", "strings", "aspect", "c(Tc)", "spike T", "spike c",
                         "rounded peak T", "rounded peak c"}};
  for (std::size_t i = 0; i < found.tori.size(); ++i) {
    const Size& size = found.tori[i].size;
    rows.push_back({std::to_string(size.strips), std::to_string(size.strings),
                    fmt::format("{:#.4g}", exact::aspect_of(found.critical, size)),
                    digits(found.tori[i].specific_heat_at_tc)});
    for (const std::optional<exact::Peak>& peak : {found.named[i].spike, found.named[i].rounded}) {
      rows.back().push_back(peak ? digits(peak->temperature) : "");
      rows.back().push_back(peak ? digits(peak->specific_heat) : "");
    }
  }
  return report::align(rows);
}

int run_crossover(const Arguments& arguments) {
  api::CrossoverRequest request;
  request.models = read_models(arguments);
  request.strips = read_counts(arguments, "--strips", 1, limits::cells);
  request.boundaries = read_boundaries(arguments);
  request.aspect = arguments.parse("--aspect", study::parse_positive, "1");
  const Format format = read_format(arguments);
  request.for_figure = wants_plot(arguments);
  const api::ThreadCount threads(read_threads(arguments));

  if (!std::ranges::all_of(request.boundaries, joins_left_and_right)) {
    const double seconds = api::crossover_seconds(request);
    if (seconds > 20)
      print_status(fmt::format("With open sides this takes about {} on one core.\n",
                               report::duration_text(seconds)));
  }
  const std::vector<api::ModelCrossover> models = api::crossovers(request);
  if (format != Format::table) print(api::document_of(models), format);
  for (std::size_t i = 0; format == Format::table && i < models.size(); ++i) {
    const std::string boundary =
        request.boundaries.empty() ? "" : fmt::format("Boundary: {}\n", name(models[i].boundary));
    print(fmt::format("{}{}{}\n\n{}\n{}", i > 0 ? "\n" : "", boundary, to_string(models[i].model),
                      tori_text(models[i]), trend_text(models[i])));
  }
  if (request.for_figure) write_plot(arguments, api::figure_of(models));
  return exit_code::done;
}

}  // namespace

Command crossover_command() {
  const std::vector<Option> own{
      {"--strips", "LIST", "Cells down each lattice", Option::required},
      {"--aspect", "X", "Strings are velocity * strips / X; 1 (default) is in effect square"}};
  return {"crossover", "Exact peaks of the specific heat against the size of the lattice",
          model_options() + own + boundary_option() + plot_option() + format_option() +
              threads_option(),
          crossover_examples, run_crossover};
}

}  // namespace ising_holes::cli
