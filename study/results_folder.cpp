#include "study/results_folder.hpp"

#include <fmt/format.h>

#include <chrono>
#include <fstream>

#include "model/error.hpp"
#include "study/survey.hpp"

namespace ising_holes::study {
namespace {

namespace fs = std::filesystem;

Path start_file(const Path& folder) { return folder / ".started"; }

bool present(const Path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool holds(const Path& folder, const Study& study) {
  try {
    return to_toml(stored_study(folder)) == to_toml(study);
  } catch (const FileError&) {
    return false;
  }
}

}  // namespace

std::optional<Path> prepare_folder(const Study& study, const Path& folder) {
  const Path file = folder / "study.toml";
  for (const char* name : {"results.csv", "results.h5", "curves.csv", "report.html"}) {
    if (present(folder / name) && !present(file) && !present(chains_folder(folder))) {
      throw InputError(
          fmt::format("{} is not from a study and would be overwritten; give another --out",
                      (folder / name).string()));
    }
  }
  require_writable(folder);
  require_writable(chains_folder(folder));
  remove_abandoned_files(folder);
  remove_abandoned_files(chains_folder(folder));

  std::optional<Path> kept;
  if (present(file)) {
    if (holds(folder, study)) return kept;
    kept = keep_copy(file);
  }
  publish_text(file, to_toml(study));
  return kept;
}

void note_start(const Path& folder, double work_left) {
  publish_text(start_file(folder), fmt::format("{}\n", work_left));
}

void forget_start(const Path& folder) {
  std::error_code ignored;
  fs::remove(start_file(folder), ignored);
}

std::optional<double> work_per_second(const Path& folder, double work_left) {
  double work_at_start = 0;
  if (!(std::ifstream(start_file(folder)) >> work_at_start) || work_at_start <= work_left)
    return std::nullopt;
  // Both times come from the file system, so the machines' clocks need not agree.
  std::error_code error;
  const auto start = fs::last_write_time(start_file(folder), error);
  if (error) return std::nullopt;
  auto latest = start;
  for (const auto& chain : fs::directory_iterator(chains_folder(folder), error)) {
    latest = std::max(latest, chain.last_write_time(error));
  }
  if (latest == start) return std::nullopt;
  return (work_at_start - work_left) / std::chrono::duration<double>(latest - start).count();
}

}  // namespace ising_holes::study
