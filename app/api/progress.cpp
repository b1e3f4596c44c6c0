#include <fmt/format.h>

#include <algorithm>

#include "app/api/study.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"
#include "app/store/results_folder.hpp"

namespace ising_holes::api {
namespace {

using report::RowWriter;
using study::PlannedChain;

/// Calls visit(first, last) for each range of neighbouring chains whose specs have the same key.
template <class Key, class Visit>
void for_each_group(const Workload& workload, Key key_of, Visit visit) {
  const auto key = [&](std::size_t i) { return key_of(workload.chains[i].spec); };
  for (std::size_t first = 0, last = 0; first < workload.chains.size(); first = last) {
    while (last < workload.chains.size() && key(last) == key(first)) ++last;
    visit(first, last);
  }
}

/// What the points of one lattice and algorithm share.
auto lattice_key(sim::ChainSpec spec) {
  spec.beta = 0;
  return study::point_of(spec);
}

/// How far some chains have come together.
struct Tally {
  std::size_t chains = 0;
  std::size_t done = 0;
  std::int64_t measured = 0;  ///< Sweeps after the thermalization.
  double fraction = 0;

  [[nodiscard]] std::string status() const { return done < chains ? "incomplete" : "complete"; }
};

Tally tally_of(const Workload& workload, std::size_t first, std::size_t last) {
  Tally tally{last - first};
  double left = 0;
  double whole = 0;
  for (std::size_t i = first; i < last; ++i) {
    tally.done += workload.rest[i].sweeps == 0 ? 1 : 0;
    tally.measured += std::clamp<std::int64_t>(
        workload.progress[i].sweeps - workload.chains[i].spec.thermalization, 0,
        workload.chains[i].sweeps);
    left += static_cast<double>(workload.rest[i].sweeps);
    whole += static_cast<double>(workload.chains[i].all_sweeps());
  }
  tally.fraction = 1 - left / whole;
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

void cost_columns(RowWriter row, const run::Task& task, const run::Cost& cost) {
  const auto& [chain, remaining] = task;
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
  row.add({"status", "complete or incomplete"}, tally.status()).boundary(chain.spec.size);
}

void lattice_progress_columns(RowWriter row, const sim::ChainSpec& spec, const Tally& tally) {
  name_lattice(row, spec).add({"chains done"}, fmt::format("{} of {}", tally.done, tally.chains));
  row.add({"progress"}, report::Decimal{report::percent_text(tally.fraction)})
      .add({"status"}, tally.status());
}

}  // namespace

std::vector<std::pair<std::string, report::Cell>> cost_fields(const run::RunCost& cost) {
  return {{"seconds", cost.seconds},
          {"memory_bytes", cost.memory_bytes},
          {"disk_bytes", cost.disk_bytes}};
}

Costs costs_of(const Workload& workload, int threads, bool with_report) {
  run::SweepTimer timer(threads);
  Costs costs{timer.cost_of(workload.rest, with_report)};
  report::TableOf chains(cost_columns);
  for (const run::Task& task : workload.rest) chains.add(task, timer.cost_of(task));
  costs.document = {chains, cost_fields(costs)};
  costs.document.fields.emplace_back("exact_seconds", costs.exact_seconds);

  report::TableOf lattices(lattice_cost_columns);
  for_each_group(workload, lattice_key, [&](std::size_t first, std::size_t last) {
    run::Cost cost;
    for (std::size_t i = first; i < last; ++i) cost += timer.cost_of(workload.rest[i]);
    lattices.add(workload.chains[first].spec, last - first, cost);
  });
  costs.by_lattice = lattices;
  return costs;
}

Progress progress_of(const Workload& workload) {
  report::TableOf points(progress_columns);
  for_each_group(workload, study::point_of, [&](std::size_t first, std::size_t last) {
    points.add(workload.chains[first], tally_of(workload, first, last));
  });
  report::TableOf lattices(lattice_progress_columns);
  for_each_group(workload, lattice_key, [&](std::size_t first, std::size_t last) {
    lattices.add(workload.chains[first].spec, tally_of(workload, first, last));
  });
  Progress progress{{points}, lattices};

  const auto pace = store::work_per_second(workload.study, workload.folder, workload.work_left());
  progress.from_pace = pace.has_value();
  if (pace) {
    progress.seconds_left = workload.work_left() / *pace;
  } else if (workload.chains_left() > 0) {
    progress.seconds_left =
        run::SweepTimer(ThreadCount::current()).cost_of(workload.rest, false).seconds;
  }
  progress.document.fields = {{"progress", workload.fraction_done()},
                              {"seconds_left", progress.seconds_left}};
  return progress;
}

}  // namespace ising_holes::api
