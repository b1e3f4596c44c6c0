#include "cli/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>

#include <algorithm>
#include <cmath>

#include "report/text.hpp"
#include "study/cost.hpp"
#include "study/machine.hpp"
#include "study/results_folder.hpp"

namespace ising_holes::cli {
namespace {

using report::count_text;
using report::Row;
using report::Table;

/// All of a short list, or the ends of a long one.
template <class Item, class Text>
std::string abridged(const std::vector<Item>& items, std::size_t most, const char* separator,
                     Text text_of) {
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items.size() <= most || i + 2 < most || i + 1 == items.size())
      texts.push_back(text_of(items[i]));
    if (items.size() > most && i + 2 == most) texts.emplace_back("...");
  }
  return fmt::to_string(fmt::join(texts, separator));
}

/// Calls visit(first, last) for each stretch of chains that `same` holds together.
template <class Same, class Visit>
void for_each_stretch(const Plan& plan, Same same, Visit visit) {
  for (std::size_t first = 0, last = 0; first < plan.chains.size(); first = last) {
    while (last < plan.chains.size() && same(plan.chains[first].spec, plan.chains[last].spec))
      ++last;
    visit(first, last);
  }
}

bool same_group(const sim::ChainSpec& a, const sim::ChainSpec& b) {
  return a.model == b.model && a.size == b.size && a.algorithm == b.algorithm;
}

bool same_point(const sim::ChainSpec& a, const sim::ChainSpec& b) {
  return same_group(a, b) && a.beta == b.beta;
}

/// The columns that name a point, or for people only its group, and then more.
Table table_for(Format format, const std::vector<std::string>& more) {
  Table table =
      format == Format::table
          ? report::model_table({"size", "spins", "algorithm"})
          : report::model_table({"strips", "strings", "spins", "temperature", "beta", "algorithm"});
  table.columns.insert(table.columns.end(), more.begin(), more.end());
  return table;
}

Row row_for(Format format, const study::PlannedChain& chain, const Row& more) {
  const sim::ChainSpec& spec = chain.spec;
  const std::int64_t spins = lattice_counts(spec.model, spec.size).spins;
  const std::string algorithm(name(spec.algorithm));
  Row row = report::model_row(spec.model, format == Format::table
                                              ? Row{to_string(spec.size), spins, algorithm}
                                              : Row{spec.size.strips, spec.size.strings, spins,
                                                    chain.temperature, spec.beta, algorithm});
  row.insert(row.end(), more.begin(), more.end());
  return row;
}

report::Decimal percent(double fraction) {
  return {fmt::format("{:.0f}%", std::floor(100 * fraction))};
}

struct Cost {
  double seconds = 0;  ///< On one thread.
  double longest = 0;  ///< The seconds of the slowest chain, with all the threads that it can use.
  double memory = 0;   ///< Of the largest chain.
  double disk = 0;

  [[nodiscard]] double seconds_on(int threads) const {
    return std::max(seconds / threads, longest);
  }
};

Cost cost_of(const Plan& plan, std::size_t first, std::size_t last, int threads,
             study::Stopwatch& stopwatch) {
  Cost cost;
  for (std::size_t i = first; i < last; ++i) {
    const sim::ChainSpec& spec = plan.chains[i].spec;
    const auto sweeps = static_cast<double>(plan.progress[i].remaining);
    const double seconds = sweeps > 0 ? sweeps * stopwatch.seconds_per_sweep(spec) : 0;
    cost = {cost.seconds + seconds,
            std::max(cost.longest, seconds / std::min(threads, sim::useful_threads(spec))),
            std::max(cost.memory, static_cast<double>(study::memory_needed(plan.study, spec))),
            cost.disk + study::disk_needed(plan.study, spec)};
  }
  return cost;
}

std::string time_text(const Plan& plan, double seconds) {
  return (seconds < 1               ? ""
          : plan.study.target_error ? "at most about "
                                    : "about ") +
         report::duration_text(seconds);
}

}  // namespace

double Plan::work_left() const {
  double work = 0;
  for (std::size_t i = 0; i < chains.size(); ++i)
    work += study::work_of({chains[i].spec, progress[i].remaining});
  return work;
}

double Plan::fraction_done() const {
  double whole = 0;
  for (const auto& chain : chains)
    whole += study::work_of({chain.spec, study::sweeps_per_chain(study)});
  return whole > 0 ? 1 - work_left() / whole : 1;
}

std::size_t Plan::chains_left() const {
  return std::ranges::count_if(progress, [](const auto& chain) { return chain.remaining > 0; });
}

std::string describe(const study::Study& study) {
  const auto model_line = [&](const Model& model) {
    const auto size_text = [](const Size& size) { return to_string(size); };
    return fmt::format("{} at {}", to_string(model),
                       abridged(study::sizes_of(study, model), 5, ", ", size_text));
  };
  const char* unit = study.unit == study::Unit::absolute ? "T"
                     : study.unit == study::Unit::tc     ? "T/Tc"
                                                         : "beta";
  const auto value_text = [](double value) { return fmt::format("{:.8g}", value); };
  return fmt::format("  {}\n", abridged(study.models, 6, "\n  ", model_line)) +
         report::wrap(
             fmt::format("  {}: {} = {}", count_text(study.temperatures.size(), "temperature"),
                         unit, abridged(study.temperatures, 24, ", ", value_text)),
             4);
}

void print_estimates(const Plan& plan, int threads, Format format) {
  study::Stopwatch stopwatch;
  const Cost total = cost_of(plan, 0, plan.chains.size(), threads, stopwatch);
  const double memory = std::min(
      total.memory * static_cast<double>(std::min<std::size_t>(threads, plan.chains.size())),
      static_cast<double>(study::memory_available()));
  if (format != Format::table) {
    Table table =
        table_for(format, {"replica", "sweeps_left", "seconds", "memory_bytes", "disk_bytes"});
    for (std::size_t i = 0; i < plan.chains.size(); ++i) {
      const Cost cost = cost_of(plan, i, i + 1, threads, stopwatch);
      table.rows.push_back(row_for(format, plan.chains[i],
                                   {plan.chains[i].spec.replica, plan.progress[i].remaining,
                                    cost.seconds, cost.memory, cost.disk}));
    }
    return print({table,
                  {{"seconds", total.seconds_on(threads)},
                   {"memory_bytes", memory},
                   {"disk_bytes", total.disk}}},
                 format);
  }
  Table table = table_for(format, {"chains", "CPU time", "memory each", "disk"});
  for_each_stretch(plan, same_group, [&](std::size_t first, std::size_t last) {
    const Cost cost = cost_of(plan, first, last, threads, stopwatch);
    table.rows.push_back(
        row_for(format, plan.chains[first],
                {static_cast<std::int64_t>(last - first), report::duration_text(cost.seconds),
                 report::bytes_text(cost.memory), report::bytes_text(cost.disk)}));
  });
  print(report::to_text(table) + '\n' +
        report::wrap(fmt::format("{} of {} to run: {} on {}, with {} of memory and {} of disk.",
                                 plan.chains_left(), count_text(plan.chains.size(), "chain"),
                                 time_text(plan, total.seconds_on(threads)),
                                 count_text(threads, "thread"), report::bytes_text(memory),
                                 report::bytes_text(total.disk))));
}

void print_progress(const Plan& plan, Format format) {
  const bool for_people = format == Format::table;
  Table table =
      table_for(format, for_people ? std::vector<std::string>{"chains done", "progress", "status"}
                                   : std::vector<std::string>{"sweeps", "progress", "status"});
  const auto each = static_cast<double>(study::sweeps_per_chain(plan.study));
  for_each_stretch(
      plan, for_people ? same_group : same_point, [&](std::size_t first, std::size_t last) {
        std::size_t done = 0;
        std::int64_t measured = 0;
        double left = 0;
        for (std::size_t i = first; i < last; ++i) {
          done += plan.progress[i].remaining == 0 ? 1 : 0;
          measured += std::clamp<std::int64_t>(plan.progress[i].sweeps - plan.study.thermalization,
                                               0, plan.study.sweeps);
          left += static_cast<double>(plan.progress[i].remaining);
        }
        const double fraction = 1 - left / (each * static_cast<double>(last - first));
        const std::string status = left > 0 ? "incomplete" : "complete";
        table.rows.push_back(row_for(
            format, plan.chains[first],
            for_people ? Row{fmt::format("{} of {}", done, last - first), percent(fraction), status}
                       : Row{measured, fraction, status}));
      });

  const auto pace = study::work_per_second(plan.folder, plan.work_left());
  const int threads = omp_get_max_threads();
  study::Stopwatch stopwatch;
  const double seconds =
      pace ? plan.work_left() / *pace
           : cost_of(plan, 0, plan.chains.size(), threads, stopwatch).seconds_on(threads);
  if (!for_people)
    return print({table, {{"progress", plan.fraction_done()}, {"seconds_left", seconds}}}, format);
  const std::string closing =
      plan.chains_left() == 0
          ? fmt::format("Complete: 100% of {}.", count_text(plan.chains.size(), "chain"))
          : fmt::format("{} is stored, with {} left {}.", percent(plan.fraction_done()).text,
                        time_text(plan, seconds),
                        pace ? "at the pace of the latest run"
                             : fmt::format("on {} here", count_text(threads, "thread")));
  print(report::to_text(table) + '\n' + report::wrap(closing));
}

}  // namespace ising_holes::cli
