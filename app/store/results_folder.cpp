#include "app/store/results_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <fstream>

#include "app/store/checksum.hpp"
#include "model/error.hpp"

namespace ising_holes::store {
namespace {

namespace fs = std::filesystem;

Path start_file(const Path& folder) { return notes_folder(folder) / "started"; }

constexpr const char* usual_record = "study.toml";
constexpr const char* other_record = "study.resolved.toml";

constexpr const char* release_1_0_note = ".ising-holes/begun-by-release-1.0";

/// Once the other name is in use, it stays so.
std::string record_name(const Path& folder) {
  return is_present(folder / other_record) ? other_record : usual_record;
}

/// Does the file begin as the record of a study does, with `more` after those words?
bool is_record(const Path& file, const std::string& more = "") {
  std::string line;
  return std::getline(std::ifstream(file), line) &&
         line.starts_with("# The study as resolved" + more);
}

study::Study load_study(const Path& file) {
  return study::parse_study(read_study_file(file), file.string());
}

/// Is this the study that the folder was last run with?
bool records(const Path& folder, const study::Study& study) {
  if (!is_results_folder(folder)) return false;
  try {
    const std::string text = to_toml(study);
    return read_file(folder / record_name(folder)) == text || to_toml(stored_study(folder)) == text;
  } catch (const FileError&) {
    return false;
  }
}

/// Is this the study of the folder's next.toml?
bool is_next_study(const Path& folder, const study::Study& study) {
  const std::optional<std::string> text = contents_of(folder / next_study_name);
  try {
    return text && to_toml(study::parse_study(*text, "")) == to_toml(study);
  } catch (const InputError&) {
    return false;
  }
}

/// The name under which a study that the folder does not yet record is to be written.
std::string name_for_record(const Path& folder, const Path& input) {
  const auto is_taken = [&](const std::string& name) {
    std::error_code ignored;
    return is_present(folder / name) &&
           (fs::equivalent(folder / name, input, ignored) || !is_results_folder(folder));
  };
  if (record_name(folder) == usual_record && !is_taken(usual_record)) return usual_record;
  if (!is_taken(other_record)) return other_record;
  throw InputError(fmt::format(
      "{} would be rewritten as the folder's record of its study; run a copy of it, or choose "
      "another results folder",
      (folder / other_record).string()));
}

/// Calls `change` in an update of the folder, and then warns of the files that it had to keep.
void update_results(const Path& folder, const study::Warn& warn,
                    const std::function<void(FolderUpdate&, OwnFiles&, KeptFiles&)>& change,
                    const std::function<bool()>& is_needed = {}) {
  KeptFiles kept;
  const auto change_own_files = [&](FolderUpdate& update) {
    OwnFiles own(folder);
    if (!own.has_list() && is_results_folder(folder)) own.adopt_results();
    change(update, own, kept);
  };
  FolderUpdate::run(folder, change_own_files, is_needed);
  if (kept.empty()) return;
  std::string copies;
  for (const auto& [file, copy] : kept) copies += (copies.empty() ? "" : ", ") + copy.string();
  warn(kept.size() == 1 ? fmt::format("{} may hold changes of yours, so it is kept as {}",
                                      kept.begin()->first.string(), copies)
                        : fmt::format("{} files may hold changes of yours, so they are kept as {}",
                                      kept.size(), copies));
}

/// Records the study in place of another, whose results go first.
std::optional<Path> record(const study::Study& study, const Path& folder, const Path& input,
                           FolderUpdate& update, OwnFiles& own, KeptFiles& kept) {
  if (records(folder, study)) return std::nullopt;
  const std::string name = name_for_record(folder, input);
  own.replace(update, {}, kept, is_next_study(folder, study));
  if (begun_by_release_1_0(folder))
    update.put_text(release_1_0_note, "Shards here keep the shares of release 1.0.\n");
  std::optional<Path> earlier;
  if (const auto text = contents_of(folder / name)) earlier = update.keep(name, *text);
  update.put_text(name, to_toml(study));
  return earlier;
}

}  // namespace

std::string read_study_file(const Path& file) {
  const Descriptor input(file, O_RDONLY);
  std::string bytes;
  for (std::string part;
       bytes.size() <= study::most_study_bytes && !(part = input.read(1 << 16)).empty();)
    bytes += part;
  return bytes;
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

std::vector<study::Study> all_stored_studies(const Path& folder) {
  const study::Study last = stored_study(folder);
  std::map<std::string, study::Study> by_text{{to_toml(last), last}};
  for (const auto& entry : entries_of(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(usual_record) && !name.starts_with(other_record)) continue;
    if (!is_record(entry.path())) continue;
    try {
      const study::Study earlier = load_study(entry.path());
      by_text.emplace(to_toml(earlier), earlier);
    } catch (const InputError&) {
      continue;  // The damaged record of an earlier study must not stop a later one.
    }
  }
  std::vector<study::Study> studies;
  studies.reserve(by_text.size());
  for (auto& [text, study] : by_text) studies.push_back(std::move(study));
  return studies;
}

bool is_results_folder(const Path& folder) {
  return is_present(chains_folder(folder)) || is_record(folder / record_name(folder));
}

// Only the records of release 1.0 have a comma after their first words. The note is written before
// the record is replaced, so it is looked for last. The first earlier record tells the same, where
// a copy has dropped the note.
bool begun_by_release_1_0(const Path& folder) {
  if (!is_present(chains_folder(folder))) return false;
  const std::string name = record_name(folder);
  return is_record(folder / name, ",") || is_record(folder / (name + ".1"), ",") ||
         is_present(folder / release_1_0_note);
}

bool may_write_results(const Path& folder) {
  const auto is_refused = [](const Path& place) {
    return access(place.c_str(), W_OK) != 0 && is_refusal(errno);
  };
  return !is_refused(folder) && !is_refused(notes_folder(folder));
}

void require_free_result_names(const Path& folder, bool with_report) {
  for (const std::string_view name : result_names) {
    if (name == "report.html" && !with_report) continue;
    // Another job lists a file before it writes it, so the file is looked for first.
    if (!is_present(folder / name) || is_results_folder(folder) ||
        OwnFiles(folder).lists(std::string(name))) {
      continue;
    }
    throw InputError(
        fmt::format("{} is not from a study and would be overwritten; move it, or choose another "
                    "results folder",
                    (folder / name).string()));
  }
}

std::optional<Path> begin_run(const study::Study& study, const Path& folder, const Path& input,
                              bool adds_sweeps, const study::Warn& warn) {
  if (!records(folder, study)) name_for_record(folder, input);  // It throws before any writing.
  require_writable(folder);
  std::optional<Path> earlier;
  const auto change = [&](FolderUpdate& update, OwnFiles& own, KeptFiles& kept) {
    if (adds_sweeps) own.replace(update, {}, kept, is_next_study(folder, study));
    if (auto copy = record(study, folder, input, update, own, kept)) earlier = std::move(copy);
  };
  // Of the many shards of one study that start together, only the first has anything to change.
  const auto is_needed = [&] {
    const OwnFiles own(folder);
    return !records(folder, study) || (adds_sweeps && !(own.has_list() && !own.has_results()));
  };
  update_results(folder, warn, change, is_needed);
  require_writable(chains_folder(folder));
  for (const Path& place : {folder, notes_folder(folder), chains_folder(folder)})
    remove_abandoned_files(place);
  return earlier;
}

void end_run(const study::Study& study, const Path& folder, const Path& input,
             const std::vector<ResultFile>& files, const study::Warn& warn) {
  update_results(folder, warn, [&](FolderUpdate& update, OwnFiles& own, KeptFiles& kept) {
    record(study, folder, input, update, own, kept);
    own.replace(update, files, kept, is_next_study(folder, study));
  });
}

bool replace_results(const Path& folder, const std::vector<ResultFile>& files,
                     const study::Study* of_study, const study::Warn& warn) {
  bool is_current = false;
  update_results(folder, warn, [&](FolderUpdate& update, OwnFiles& own, KeptFiles& kept) {
    is_current = of_study == nullptr || to_toml(stored_study(folder)) == to_toml(*of_study);
    if (is_current)
      own.replace(update, files, kept,
                  is_results_folder(folder) && is_next_study(folder, stored_study(folder)));
  });
  return is_current;
}

void note_start(const study::Study& study, const Path& folder, double work_left) {
  make_folder(notes_folder(folder));
  publish_text(start_file(folder), fmt::format("{} {}\n", work_left, checksum(to_toml(study))));
}

void forget_start(const Path& folder) { try_to_remove(start_file(folder)); }

std::optional<double> work_per_second(const study::Study& study, const Path& folder,
                                      double work_left) {
  double work_at_start = 0;
  std::uint32_t of_study = 0;
  if (!(std::ifstream(start_file(folder)) >> work_at_start >> of_study) ||
      of_study != checksum(to_toml(study)) || work_at_start <= work_left)
    return std::nullopt;
  // Both times come from the file system, so the machines' clocks need not agree.
  std::error_code error;
  const auto start = fs::last_write_time(start_file(folder), error);
  if (error) return std::nullopt;
  auto latest = start;
  for (const study::PlannedChain& chain : chains_of(study))
    latest = std::max(latest, fs::last_write_time(folder_of(folder, chain.spec), error));
  if (latest == start) return std::nullopt;
  return (work_at_start - work_left) / std::chrono::duration<double>(latest - start).count();
}

}  // namespace ising_holes::store
