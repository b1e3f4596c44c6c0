#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/api/call.hpp"
#include "app/api/results.hpp"
#include "app/report/table.hpp"
#include "app/run/cost.hpp"
#include "app/run/plan.hpp"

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

/// The chain of a study that has just one. Throws InputError if it has more, or if the chain would
/// not fit in memory.
sim::ChainSpec only_chain_of(const study::Study& study);

/// Throws InputError if the file exists.
void require_new_file(const Path& file);
/// Writes a study that is to be edited or run. It never overwrites a file.
void write_new_study(const Path& file, std::string_view text);

/// A study with every key, and a comment on each.
std::string_view first_study();

using run::Plan;

/// How far the study that a folder was last run with has come. It is safe beside a running study.
Plan stored_plan(const Path& folder, const Warn& warn = {});

/// Analyzes this study from the chains in a folder, whichever study the folder was last run with.
/// It writes nothing.
StudyResults results_in(const Path& folder, const study::Study& study,
                        const AnalysisOptions& options = {});

/// The models, sizes and temperatures as they were understood, in a few lines.
std::string describe(const study::Study& study);

struct Progress {
  report::Document document{};  ///< A row for each point.
  report::Table by_lattice{};   ///< For people: a row for each lattice and algorithm.
  double seconds_left = 0;
  bool from_pace = false;  ///< Is that from the latest run's pace, or else from timings made here?
};

Progress progress_of(const Plan& plan);

struct Costs : run::RunCost {
  report::Document document{};  ///< A row for each chain.
  report::Table by_lattice{};   ///< For people: a row for each lattice and algorithm.
};

/// What the rest of a plan would take on so many threads of this machine, from short timings.
Costs costs_of(const Plan& plan, int threads, bool with_report);

}  // namespace ising_holes::api
