#pragma once

#include <optional>

#include "app/store/own_files.hpp"
#include "app/study/study.hpp"

/// The record of the study in a results folder, and the removal of results that it outdates.
namespace ising_holes::store {

Path chains_folder(const Path& folder);

/// Reads a file with study::parse_study. Throws FileError if it cannot be read.
study::Study load_study(const Path& file, const std::vector<std::string>& overrides = {},
                        const study::Warn& warn = {});

/// The study that the folder was last run with. Throws FileError if there is none or it is damaged.
study::Study stored_study(const Path& folder);

/// Is this the study that the folder was last run with?
bool records(const Path& folder, const study::Study& study);

/// Throws InputError if a file that the program did not write has the name of a result.
void require_free_result_names(const OwnFiles& files, bool with_report);

/// Makes the folder ready for a run and records the study, after removing the results of any other.
/// The record is study.toml, or study.resolved.toml if the first is the user's own file or the
/// `input` that the study was read from. Returns the name under which an earlier record is kept.
/// Throws FileError if the folder cannot be written.
std::optional<Path> record_study(const study::Study& study, OwnFiles& files, const Path& input);

/// Removes the result files, the report and the figures.
void remove_results(OwnFiles& files);

/// Notes that a run starts now with this much work left, for work_per_second.
void note_start(const Path& folder, double work_left);
void forget_start(const Path& folder);

/// The pace of the latest run, on all its machines together, from its start to its last checkpoint.
std::optional<double> work_per_second(const Path& folder, double work_left);

}  // namespace ising_holes::store
