#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/api/call.hpp"
#include "app/report/tables/table.hpp"
#include "app/run/sweep_timer.hpp"
#include "app/run/workload.hpp"

/// Reading a study, and what can be said of it without running it.
namespace ising_holes::api {

struct StudySource {
  /// The file to read or, if there is `text`, only the name that messages give it.
  Path file{};
  std::optional<std::string> text{};     ///< TOML.
  std::vector<std::string> overrides{};  ///< Such as "simulation.sweeps=1e6".
};

study::Study read_study(const StudySource& source, const Warn& warn = {});

/// The keys of a study file, for study::study_of to take with typed overrides.
study::Table read_keys(const Path& file, const Warn& warn = {});

/// Where the results of a study file go unless the user says otherwise: results/<its stem>.
Path default_folder(const Path& file);

/// The chain of a study that has just one. Throws InputError if it has more, or if the chain would
/// not fit in memory.
sim::ChainSpec only_chain_of(const study::Study& study);

/// Throws InputError if the file exists.
void require_new_file(const Path& file);
/// Writes a study that is to be edited or run. It never overwrites a file.
void write_new_study(const Path& file, std::string_view text);

using run::Workload;

/// How far the study that a folder was last run with has come. It is safe beside a running study.
Workload stored_workload(const Path& folder, const Warn& warn = {});

/// The models, sizes and temperatures as they were understood, in a few lines.
std::string describe(const study::Study& study);

struct Progress {
  report::Document document{};  ///< A row for each point.
  report::Table by_lattice{};   ///< For people: a row for each lattice and algorithm.
  double seconds_left = 0;
  bool from_pace = false;  ///< Is that from the latest run's pace, or else from timings made here?
};

Progress progress_of(const Workload& workload);

struct Costs : run::RunCost {
  report::Document document{};  ///< A row for each chain.
  report::Table by_lattice{};   ///< For people: a row for each lattice and algorithm.
};

/// The time, the memory and the disk, as the JSON of a plan and of a dry run has them.
std::vector<std::pair<std::string, report::Cell>> cost_fields(const run::RunCost& cost);

/// What the rest of a workload would take on so many threads of this machine, from short timings.
Costs costs_of(const Workload& workload, int threads, bool with_report);

}  // namespace ising_holes::api
