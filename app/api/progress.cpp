#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/study.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"
#include "app/run/sweep_timer.hpp"

namespace ising_holes::api {
namespace {

using report::RowWriter;
using study::PlannedChain;

/// Calls visit(first, last) for each range of neighbouring chains that are the `same`.
template <class Same, class Visit>
void for_each_group(const Workload& workload, Same same, Visit visit) {
  for (std::size_t first = 0, last = 0; first < workload.chains.size(); first = last) {
    while (last < workload.chains.size() &&
           same(workload.chains[first].spec, workload.chains[last].spec))
      ++last;
    visit(first, last);
  }
}

bool same_lattice(const sim::ChainSpec& a, const sim::ChainSpec& b) {
  return a.geometry() == b.geometry() && a.size == b.size && a.algorithm == b.algorithm;
}

bool same_point(const sim::ChainSpec& a, const sim::ChainSpec& b) {
  return same_lattice(a, b) && a.beta == b.beta;
}

/// The chains with the series that they were begun with, and the sweeps that each has left.
std::pair<std::vector<study::PlannedChain>, std::vector<std::int64_t>> rest_of(
    const Workload& workload) {
  std::vector<study::PlannedChain> chains = workload.chains;
  std::vector<std::int64_t> remaining(chains.size());
  for (std::size_t i = 0; i < chains.size(); ++i) {
    chains[i].spec = workload.progress[i].as_begun;
    remaining[i] = workload.progress[i].remaining;
  }
  return {chains, remaining};
}

/// How far some chains have come together.
struct Tally {
  std::size_t chains = 0;
  std::size_t done = 0;
  std::int64_t measured = 0;  ///< Sweeps after the thermalization.
  double fraction = 0;
  std::string status{};
};

Tally tally_of(const Workload& workload, std::size_t first, std::size_t last) {
  Tally tally{last - first};
  double left = 0;
  double whole = 0;
  for (std::size_t i = first; i < last; ++i) {
    tally.done += workload.progress[i].remaining == 0 ? 1 : 0;
    tally.measured += std::clamp<std::int64_t>(
        workload.progress[i].sweeps - workload.chains[i].spec.thermalization, 0,
        workload.chains[i].sweeps);
    left += static_cast<double>(workload.progress[i].remaining);
    whole += static_cast<double>(workload.chains[i].all_sweeps());
  }
  tally.fraction = 1 - left / whole;
  tally.status = left > 0 ? "incomplete" : "complete";
  return tally;
}

RowWriter& name_point(RowWriter& row, const PlannedChain& chain) {
  namespace column = report::column;
  const sim::ChainSpec& spec = chain.spec;
  row.model(spec.geometry()).cells(spec.size).add(column::spins, spec.geometry().spins(spec.size));
  row.add(column::temperature, chain.temperature).add(column::beta, spec.beta);
  return row.add(column::algorithm, std::string(name(spec.algorithm)));
}

/// The start of a table for people, which has a row for each lattice and algorithm.
RowWriter& name_lattice(RowWriter& row, const sim::ChainSpec& spec) {
  row.model(spec.geometry()).add({"size"}, to_string(spec.size));
  row.add(report::column::spins, spec.geometry().spins(spec.size));
  return row.add(report::column::algorithm, std::string(name(spec.algorithm)));
}

void cost_columns(RowWriter row, const PlannedChain& chain, const std::int64_t& remaining,
                  const run::Cost& cost) {
  name_point(row, chain).add({"replica", "Counted from 0"}, chain.spec.replica);
  row.add({"sweeps_left", "Thermalization included"}, remaining);
  row.add({"seconds", "On one thread"}, cost.seconds)
      .add({"memory_bytes", "While it runs"}, cost.memory);
  row.add({"disk_bytes", "Once it is finished"}, cost.disk).boundary(chain.spec.size);
}

void lattice_cost_columns(RowWriter row, const sim::ChainSpec& spec, const std::size_t& chains,
                          const run::Cost& cost) {
  name_lattice(row, spec).add({"chains"}, static_cast<std::int64_t>(chains));
  row.add({"CPU time"}, report::duration_text(cost.seconds));
  row.add({"memory each"}, report::bytes_text(cost.memory))
      .add({"disk"}, report::bytes_text(cost.disk));
}

void progress_columns(RowWriter row, const PlannedChain& chain, const Tally& tally) {
  name_point(row, chain).add(report::column::sweeps, tally.measured);
  row.add({"progress", "The share of the sweeps that is stored"}, tally.fraction);
  row.add({"status", "complete or incomplete"}, tally.status).boundary(chain.spec.size);
}

void lattice_progress_columns(RowWriter row, const sim::ChainSpec& spec, const Tally& tally) {
  name_lattice(row, spec).add({"chains done"}, fmt::format("{} of {}", tally.done, tally.chains));
  row.add({"progress"}, report::Decimal{report::percent_text(tally.fraction)})
      .add({"status"}, tally.status);
}

}  // namespace

std::vector<std::pair<std::string, report::Cell>> cost_fields(const run::RunCost& cost) {
  return {{"seconds", cost.seconds},
          {"memory_bytes", cost.memory_bytes},
          {"disk_bytes", cost.disk_bytes}};
}

Costs costs_of(const Workload& workload, int threads, bool with_report) {
  run::SweepTimer timer(threads);
  const auto rest = rest_of(workload);
  Costs costs{timer.cost_of(rest.first, rest.second, with_report)};
  const auto cost_of = [&](std::size_t first, std::size_t last) {
    run::Cost cost;
    for (std::size_t i = first; i < last; ++i) cost += timer.cost_of(rest.first[i], rest.second[i]);
    return cost;
  };
  report::TableOf chains(cost_columns);
  for (std::size_t i = 0; i < workload.chains.size(); ++i)
    chains.add(workload.chains[i], rest.second[i], cost_of(i, i + 1));
  costs.document = {chains, cost_fields(costs)};
  costs.document.fields.emplace_back("exact_seconds", costs.exact_seconds);

  report::TableOf lattices(lattice_cost_columns);
  for_each_group(workload, same_lattice, [&](std::size_t first, std::size_t last) {
    lattices.add(workload.chains[first].spec, last - first, cost_of(first, last));
  });
  costs.by_lattice = lattices;
  return costs;
}

Progress progress_of(const Workload& workload) {
  report::TableOf points(progress_columns);
  for_each_group(workload, same_point, [&](std::size_t first, std::size_t last) {
    points.add(workload.chains[first], tally_of(workload, first, last));
  });
  report::TableOf lattices(lattice_progress_columns);
  for_each_group(workload, same_lattice, [&](std::size_t first, std::size_t last) {
    lattices.add(workload.chains[first].spec, tally_of(workload, first, last));
  });
  Progress progress{{points}, lattices};

  const auto pace = store::work_per_second(workload.folder, workload.work_left());
  progress.from_pace = pace.has_value();
  if (pace) {
    progress.seconds_left = workload.work_left() / *pace;
  } else if (workload.chains_left() > 0) {
    const auto [chains, remaining] = rest_of(workload);
    progress.seconds_left =
        run::SweepTimer(ThreadCount::current()).cost_of(chains, remaining, false).seconds;
  }
  progress.document.fields = {{"progress", workload.fraction_done()},
                              {"seconds_left", progress.seconds_left}};
  return progress;
}

}  // namespace ising_holes::api
