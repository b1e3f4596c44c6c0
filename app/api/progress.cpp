#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/study.hpp"
#include "app/report/text.hpp"
#include "app/run/cost.hpp"
#include "app/run/machine.hpp"

namespace ising_holes::api {
namespace {

using report::Row;
using report::Table;

/// Calls visit(first, last) for each range of neighbouring chains that are the `same`.
template <class Same, class Visit>
void for_each_group(const Plan& plan, Same same, Visit visit) {
  for (std::size_t first = 0, last = 0; first < plan.chains.size(); first = last) {
    while (last < plan.chains.size() && same(plan.chains[first].spec, plan.chains[last].spec))
      ++last;
    visit(first, last);
  }
}

bool same_lattice(const sim::ChainSpec& a, const sim::ChainSpec& b) {
  return a.model == b.model && a.size == b.size && a.algorithm == b.algorithm;
}

bool same_point(const sim::ChainSpec& a, const sim::ChainSpec& b) {
  return same_lattice(a, b) && a.beta == b.beta;
}

template <class Item>
std::vector<Item> joined(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// A table for programs: the columns that name a point, then more, and then the boundary.
Table point_table(const std::vector<std::string>& more) {
  return report::model_table(
      joined({"strips", "strings", "spins", "temperature", "beta", "algorithm"},
             joined(more, {"boundary"})));
}

Row point_row(const study::PlannedChain& chain, Row more) {
  const sim::ChainSpec& spec = chain.spec;
  more.emplace_back(std::string(name(spec.size.boundary)));
  return report::model_row(
      spec.model,
      joined({spec.size.strips, spec.size.strings, lattice_counts(spec.model, spec.size).spins,
              chain.temperature, spec.beta, std::string(name(spec.algorithm))},
             more));
}

/// A table for people: the columns that name a lattice and an algorithm, and then more.
Table lattice_table(const std::vector<std::string>& more) {
  return report::model_table(joined({"size", "spins", "algorithm"}, more));
}

Row lattice_row(const sim::ChainSpec& spec, const Row& more) {
  return report::model_row(
      spec.model, joined({to_string(spec.size), lattice_counts(spec.model, spec.size).spins,
                          std::string(name(spec.algorithm))},
                         more));
}

/// The chains with the series that they were begun with, and the sweeps that each has left.
std::pair<std::vector<study::PlannedChain>, std::vector<std::int64_t>> rest_of(const Plan& plan) {
  std::vector<study::PlannedChain> chains = plan.chains;
  std::vector<std::int64_t> remaining(chains.size());
  for (std::size_t i = 0; i < chains.size(); ++i) {
    chains[i].spec = plan.progress[i].as_begun;
    remaining[i] = plan.progress[i].remaining;
  }
  return {chains, remaining};
}

/// How far some chains have come together.
struct Tally {
  std::size_t done = 0;
  std::int64_t measured = 0;  ///< Sweeps after the thermalization.
  double fraction = 0;
  std::string status{};
};

Tally tally_of(const Plan& plan, std::size_t first, std::size_t last) {
  Tally tally;
  double left = 0;
  double whole = 0;
  for (std::size_t i = first; i < last; ++i) {
    tally.done += plan.progress[i].remaining == 0 ? 1 : 0;
    tally.measured += std::clamp<std::int64_t>(
        plan.progress[i].sweeps - plan.chains[i].spec.thermalization, 0, plan.chains[i].sweeps);
    left += static_cast<double>(plan.progress[i].remaining);
    whole += static_cast<double>(plan.chains[i].all_sweeps());
  }
  tally.fraction = 1 - left / whole;
  tally.status = left > 0 ? "incomplete" : "complete";
  return tally;
}

}  // namespace

Costs costs_of(const Plan& plan, int threads, bool with_report) {
  run::SweepTimer timer(threads);
  const auto rest = rest_of(plan);
  Costs costs{timer.cost_of(rest.first, rest.second, with_report)};
  const auto cost_of = [&](std::size_t first, std::size_t last) {
    run::Cost cost;
    for (std::size_t i = first; i < last; ++i) cost += timer.cost_of(rest.first[i], rest.second[i]);
    return cost;
  };
  costs.document.fields = {{"seconds", costs.seconds},
                           {"memory_bytes", costs.memory_bytes},
                           {"disk_bytes", costs.disk_bytes},
                           {"exact_seconds", costs.exact_seconds}};

  Table& chains = costs.document.points;
  chains = point_table({"replica", "sweeps_left", "seconds", "memory_bytes", "disk_bytes"});
  for (std::size_t i = 0; i < plan.chains.size(); ++i) {
    const run::Cost cost = cost_of(i, i + 1);
    chains.rows.push_back(
        point_row(plan.chains[i], {plan.chains[i].spec.replica, plan.progress[i].remaining,
                                   cost.seconds, cost.memory, cost.disk}));
  }
  costs.by_lattice = lattice_table({"chains", "CPU time", "memory each", "disk"});
  for_each_group(plan, same_lattice, [&](std::size_t first, std::size_t last) {
    const run::Cost cost = cost_of(first, last);
    costs.by_lattice.rows.push_back(
        lattice_row(plan.chains[first].spec,
                    {static_cast<std::int64_t>(last - first), report::duration_text(cost.seconds),
                     report::bytes_text(cost.memory), report::bytes_text(cost.disk)}));
  });
  return costs;
}

Progress progress_of(const Plan& plan) {
  Progress progress;
  progress.document.points = point_table({"sweeps", "progress", "status"});
  for_each_group(plan, same_point, [&](std::size_t first, std::size_t last) {
    const Tally tally = tally_of(plan, first, last);
    progress.document.points.rows.push_back(
        point_row(plan.chains[first], {tally.measured, tally.fraction, tally.status}));
  });
  progress.by_lattice = lattice_table({"chains done", "progress", "status"});
  for_each_group(plan, same_lattice, [&](std::size_t first, std::size_t last) {
    const Tally tally = tally_of(plan, first, last);
    progress.by_lattice.rows.push_back(
        lattice_row(plan.chains[first].spec,
                    {fmt::format("{} of {}", tally.done, last - first),
                     report::Decimal{report::percent_text(tally.fraction)}, tally.status}));
  });

  const auto pace = store::work_per_second(plan.folder, plan.work_left());
  progress.from_pace = pace.has_value();
  if (pace) {
    progress.seconds_left = plan.work_left() / *pace;
  } else if (plan.chains_left() > 0) {
    const auto [chains, remaining] = rest_of(plan);
    progress.seconds_left =
        run::SweepTimer(ThreadCount::current()).cost_of(chains, remaining, false).seconds;
  }
  progress.document.fields = {{"progress", plan.fraction_done()},
                              {"seconds_left", progress.seconds_left}};
  return progress;
}

}  // namespace ising_holes::api
