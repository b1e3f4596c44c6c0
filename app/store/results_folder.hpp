#pragma once

#include <optional>

#include "app/store/chain_listing.hpp"
#include "app/store/own_files.hpp"
#include "app/study/study_file.hpp"

/// The record of the study in a results folder, and the result files that belong to it. Any number
/// of processes may call these at once, and may be killed at any moment.
namespace ising_holes::store {

/// The bytes of a study file, which may be a pipe, or endless. It stops once there are more than a
/// study may have.
std::string read_study_file(const Path& file);

/// The study that the folder was last run with. Throws FileError if there is none or it is damaged.
study::Study stored_study(const Path& folder);

/// That study and the earlier ones that can still be read, each once, in the order of their texts.
std::vector<study::Study> all_stored_studies(const Path& folder);

/// Does it hold chains, or the record of a study?
bool is_results_folder(const Path& folder);

/// Shards of such a folder keep the shares of that release.
bool begun_by_release_1_0(const Path& folder);

/// Is the user allowed to write results there?
bool may_write_results(const Path& folder);

/// Throws InputError if this is not yet a results folder, and a file of the user's has the name of
/// a result.
void require_free_result_names(const Path& folder, bool with_report);

/// Makes the folder ready for a run and records the study. The results are removed if they are of
/// another study, or if the run `adds_sweeps`. The record is study.toml, or study.resolved.toml if
/// the first is the user's own file or the `input` that the study was read from. Returns the name
/// under which the record of another study is kept. Throws FileError if nothing can be written.
std::optional<Path> begin_run(const study::Study& study, const Path& folder, const Path& input,
                              bool adds_sweeps, const study::Warn& warn);

/// Replaces the results with those of a run. It records the study again, since another job may have
/// recorded its own meanwhile.
void end_run(const study::Study& study, const Path& folder, const Path& input,
             const std::vector<ResultFile>& files, const study::Warn& warn);

/// Replaces the results. Given a study, it returns false instead if the folder records another.
bool replace_results(const Path& folder, const std::vector<ResultFile>& files,
                     const study::Study* of_study, const study::Warn& warn);

/// Notes that a run of the study starts now with this much work left, for work_per_second.
void note_start(const study::Study& study, const Path& folder, double work_left);
void forget_start(const Path& folder);

/// The pace of the latest run, on all its machines together, from its start to its last checkpoint.
/// There is none if that run was of another study.
std::optional<double> work_per_second(const study::Study& study, const Path& folder,
                                      double work_left);

}  // namespace ising_holes::store
