#include "app/store/results_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <chrono>
#include <fstream>

#include "app/study/study_file.hpp"
#include "model/error.hpp"

namespace ising_holes::store {
namespace {

namespace fs = std::filesystem;

Path start_file(const Path& folder) { return notes_folder(folder) / "started"; }

constexpr const char* usual_record = "study.toml";
constexpr const char* other_record = "study.resolved.toml";

/// Once the other name is in use, it stays so.
std::string record_name(const Path& folder) {
  std::error_code ignored;
  return fs::exists(folder / other_record, ignored) ? other_record : usual_record;
}

}  // namespace

Path chains_folder(const Path& folder) { return folder / "chains"; }

study::Study load_study(const Path& file, const std::vector<std::string>& overrides,
                        const study::Warn& warn) {
  // It may be a pipe, whose size is not known, or endless.
  const Descriptor input(file, O_RDONLY);
  std::string bytes;
  for (std::string part;
       bytes.size() <= study::most_study_bytes && !(part = input.read(1 << 16)).empty();)
    bytes += part;
  return study::parse_study(bytes, file.string(), overrides, warn);
}

study::Study stored_study(const Path& folder) {
  const Path file = folder / record_name(folder);
  std::error_code error;
  if (!std::filesystem::exists(file, error) && (!error || error == std::errc::not_a_directory)) {
    throw FileError(fmt::format(
        "there is no {}; give the folder that `run` wrote, or run the study first", file.string()));
  }
  try {
    return load_study(file);
  } catch (const InputError& fault) {
    throw FileError(
        fmt::format("{}\n{} is damaged; run the original study file again to restore it",
                    fault.what(), file.string()));
  }
}

bool records(const Path& folder, const study::Study& study) {
  try {
    const std::string text = to_toml(study);
    return read_file(folder / record_name(folder)) == text || to_toml(stored_study(folder)) == text;
  } catch (const FileError&) {
    return false;
  }
}

void require_free_result_names(const OwnFiles& files, bool with_report) {
  for (const char* name : {"results.csv", "curves.csv", "correlations.csv", "results.h5"})
    files.require_free(name);
  if (with_report) files.require_free("report.html");
}

std::optional<Path> record_study(const study::Study& study, OwnFiles& files, const Path& input) {
  const Path& folder = files.folder();
  std::string name = record_name(folder);
  const bool unchanged = files.origin_of(name) == Origin::written && records(folder, study);
  const auto is_input = [&] {
    std::error_code ignored;
    return fs::equivalent(folder / name, input, ignored);
  };
  if (!unchanged) {
    if (is_input() || files.origin_of(name) == Origin::foreign) name = other_record;
    if (is_input()) {
      throw InputError(fmt::format(
          "{} is the folder's record of its study, and would be rewritten; run a copy of it",
          input.string()));
    }
    files.require_free(name);
  }
  files.prepare();
  require_writable(chains_folder(folder));
  remove_abandoned_files(folder);
  remove_abandoned_files(chains_folder(folder));
  if (unchanged) return std::nullopt;

  remove_results(files);
  std::optional<Path> kept;
  if (files.origin_of(name) == Origin::written && !records(folder, study))
    kept = keep_copy(folder / name);
  files.write_text(name, to_toml(study));
  return kept;
}

void remove_results(OwnFiles& files) {
  for (const std::string& name : files.names()) {
    if (name != usual_record && name != other_record) files.remove(name);
  }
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

}  // namespace ising_holes::store
