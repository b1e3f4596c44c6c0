#pragma once

#include <optional>

#include "study/files.hpp"
#include "study/study.hpp"

namespace ising_holes::study {

/// Makes the folder ready for a run, and writes study.toml. If that replaces another study, the
/// old file is kept, and its new name returned. Throws InputError if the run would overwrite files
/// that no study wrote, and FileError if the folder cannot be written.
std::optional<Path> prepare_folder(const Study& study, const Path& folder);

/// Notes that a run starts now with this much work left, for work_per_second.
void note_start(const Path& folder, double work_left);
void forget_start(const Path& folder);

/// The pace of the latest run, on all its machines together, from its start to its last checkpoint.
std::optional<double> work_per_second(const Path& folder, double work_left);

}  // namespace ising_holes::study
