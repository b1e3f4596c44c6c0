#include "app/store/own_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "app/store/checksum.hpp"
#include "model/error.hpp"

namespace ising_holes::store {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view script_heading = "# Edit freely, and run with gnuplot in this folder.";
constexpr const char* release_1_0_note = "begun-by-release-1.0";
/// It is written last, so it also shows that the files of release 1.0 have their markers.
constexpr const char* explanation_note = "README";
constexpr std::string_view explanation =
    "Each NAME@CHECKSUM here shows that ising-holes wrote that file, and may replace it.\n"
    "With only NAME@, a file of that name is first kept under a numbered one.\n";

bool present(const Path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// Nothing, unless it is a plain file that can be read.
std::optional<std::string> contents_of(const Path& file) {
  std::error_code ignored;
  if (!fs::is_regular_file(fs::symlink_status(file, ignored))) return std::nullopt;
  try {
    return read_file(file);
  } catch (const FileError&) {
    return std::nullopt;
  }
}

void create_empty(const Path& file) { const Descriptor created(file, O_WRONLY | O_CREAT); }

Origin origin_by_contents(const Path& folder, const std::string& name, std::string_view text);

/// Release 1.0 wrote the CSV files before results.h5, a figure within seconds of its script, and
/// the report within seconds of the last script. A file that is newer than that has been edited.
bool was_changed_later(const Path& folder, const std::string& name) {
  std::error_code ignored;
  // A missing file gives the earliest time.
  const auto time_of = [&](const Path& file) {
    return fs::last_write_time(folder / file, ignored);
  };
  const bool is_table = name.ends_with(".csv");
  auto written = time_of(is_table ? "results.h5" : Path(name).replace_extension(".gp"));
  if (name == "report.html") {
    written = time_of("results.h5");
    for (const auto& entry : fs::directory_iterator(folder / "figures", ignored)) {
      const std::string script = "figures" / entry.path().filename();
      if (script.ends_with(".gp") && origin_by_contents(folder, script, "") == Origin::written)
        written = std::max(written, time_of(script));
    }
  }
  // The coarsest file times are two seconds apart, and drawing takes well under a minute.
  const std::chrono::seconds slack{is_table ? 2 : 60};
  return written != fs::file_time_type::min() && time_of(name) > written + slack;
}

bool is_resolved_study(std::string_view text) {
  return text.starts_with("# The study as resolved");
}

/// Judges a file by what release 1.0 always put in a file of that name.
Origin origin_by_contents(const Path& folder, const std::string& name, std::string_view text) {
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  const auto own_if = [&](bool known) {
    if (!known) return Origin::foreign;
    return was_changed_later(folder, name) ? Origin::edited : Origin::written;
  };
  const Path ending = Path(name).extension();
  if (ending == ".toml") return is_resolved_study(text) ? Origin::written : Origin::foreign;
  if (ending == ".h5")
    return text.starts_with("\x89HDF") && has("program_version") ? Origin::written
                                                                 : Origin::foreign;
  if (ending == ".html") return own_if(has("This page was made by ising-holes"));
  if (ending == ".csv") {
    const char* columns = name == "correlations.csv" ? ",correlation_pull" : ",binder,binder_error";
    return own_if(text.starts_with("string_spacing,strip_width,") && has(columns));
  }
  // A user's copy of a figure under another name still has the first name in its script.
  const std::string script = contents_of((folder / name).replace_extension(".gp")).value_or("");
  const std::string own_data = fmt::format("\"./{}.dat\"", Path(name).stem().string());
  if (!script.starts_with(script_heading) || script.find(own_data) == std::string::npos)
    return Origin::foreign;
  if (!is_signed_script(script)) return Origin::edited;
  if (ending == ".gp") return Origin::written;
  return own_if((ending == ".dat" && text.starts_with("# ")) ||
                (ending == ".svg" && has("GNUPLOT")) ||
                (ending == ".pdf" && text.starts_with("%PDF")));
}

}  // namespace

Path notes_folder(const Path& folder) { return folder / ".ising-holes"; }

void keep_edited(const Path& file, const study::Warn& warn) {
  const Path kept = keep_copy(file);
  if (warn) warn(fmt::format("{} was edited, and is kept as {}", file.string(), kept.string()));
}

std::string signed_script(std::string_view script) {
  return fmt::format("{} As written: {:08x}\n{}", script_heading, checksum(script), script);
}

bool is_signed_script(std::string_view text) {
  return text == signed_script(text.substr(text.find('\n') + 1));
}

// A run makes .ising-holes/ before all else, so it is looked for last.
OwnFiles::OwnFiles(Path folder, study::Warn warn)
    : folder_(std::move(folder)),
      warn_(std::move(warn)),
      lacks_markers_((present(folder_ / "chains") ||
                      is_resolved_study(contents_of(folder_ / "study.toml").value_or(""))) &&
                     !present(notes_folder(folder_) / explanation_note)) {}

bool OwnFiles::begun_by_release_1_0() const {
  if (!lacks_markers_) return present(notes_folder(folder_) / release_1_0_note);
  // A later release's folder also lacks the markers if it was copied without its hidden files.
  const std::optional<std::string> study = contents_of(folder_ / "study.toml");
  return present(folder_ / "chains") && study &&
         !study->starts_with("# The study as resolved by ising-holes");
}

Path OwnFiles::claim_of(const std::string& name) const {
  std::string flat = name;
  std::ranges::replace(flat, '/', '%');
  return notes_folder(folder_) / (flat + '@');
}

Path OwnFiles::marker_of(const std::string& name, std::uint32_t contents) const {
  return claim_of(name) += fmt::format("{:08x}", contents);
}

std::vector<Path> OwnFiles::markers_of(const std::string& name) const {
  const std::string start = claim_of(name).filename();
  std::vector<Path> markers;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(notes_folder(folder_), ignored)) {
    if (entry.path().filename().string().starts_with(start)) markers.push_back(entry.path());
  }
  return markers;
}

std::set<std::string> OwnFiles::names() const {
  std::set<std::string> names;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(notes_folder(folder_), ignored)) {
    std::string name = entry.path().filename();
    if (name.starts_with('.') || name.find('@') == std::string::npos) continue;
    name.erase(name.rfind('@'));
    if (name.starts_with("figures%")) name[name.find('%')] = '/';
    names.insert(name);
  }
  return names;
}

Origin OwnFiles::origin_of(const std::string& name) const {
  const Path file = folder_ / name;
  for (;;) {
    const bool was_present = present(file);
    const std::optional<std::string> text = contents_of(file);
    if (!text) return was_present && present(file) ? Origin::foreign : Origin::absent;
    if (present(marker_of(name, checksum(*text)))) return Origin::written;
    if (lacks_markers_) return origin_by_contents(folder_, name, *text);
    // Another run may have replaced the file and its marker since it was read.
    if (contents_of(file) == text)
      return markers_of(name).empty() ? Origin::foreign : Origin::edited;
  }
}

bool OwnFiles::has_written(const std::string& name, std::string_view text) const {
  return present(marker_of(name, checksum(text)));
}

void OwnFiles::require_free(const std::string& name) const {
  if (origin_of(name) != Origin::foreign) return;
  throw InputError(
      fmt::format("{} is not from a study and would be overwritten; move it, or give another --out",
                  (folder_ / name).string()));
}

void OwnFiles::prepare() {
  require_writable(folder_);
  const Path notes = notes_folder(folder_);
  make_folder(notes);
  if (lacks_markers_) {
    std::vector<std::string> names{"study.toml", "study.resolved.toml", "results.csv",
                                   "curves.csv", "correlations.csv",    "results.h5",
                                   "report.html"};
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder_ / "figures", ignored)) {
      const Path ending = entry.path().extension();
      if (ending == ".gp" || ending == ".dat" || ending == ".svg" || ending == ".pdf")
        names.push_back("figures" / entry.path().filename());
    }
    for (const std::string& name : names) {
      const Origin origin = origin_of(name);
      if (origin != Origin::written && origin != Origin::edited) continue;
      claim(name);
      if (origin == Origin::written)
        create_empty(marker_of(name, checksum(contents_of(folder_ / name).value_or(""))));
    }
    if (begun_by_release_1_0()) create_empty(notes / release_1_0_note);
    const std::string started = contents_of(folder_ / ".started").value_or("?");
    if (started.find_first_not_of("0123456789.e+\n") == std::string::npos)
      fs::remove(folder_ / ".started", ignored);
    lacks_markers_ = false;
  }
  if (!present(notes / explanation_note)) publish_text(notes / explanation_note, explanation);
  remove_abandoned_files(notes);
}

void OwnFiles::claim(const std::string& name) { create_empty(claim_of(name)); }

void OwnFiles::keep_if_edited(const std::string& name) {
  if (origin_of(name) == Origin::edited) keep_edited(folder_ / name, warn_);
}

void OwnFiles::write(const std::string& name, const std::function<void(const Path&)>& write_to) {
  require_free(name);
  keep_if_edited(name);
  claim(name);
  Path marker;
  publish(folder_ / name, [&](const Path& temporary) {
    write_to(temporary);
    marker = marker_of(name, checksum(read_file(temporary)));
    create_empty(marker);
  });
  std::error_code ignored;
  for (const Path& earlier : markers_of(name)) {
    if (earlier != marker && earlier != claim_of(name)) fs::remove(earlier, ignored);
  }
  create_empty(marker);  // Two runs that write at once may have removed each other's.
  written_[name] = marker;
}

void OwnFiles::write_text(const std::string& name, std::string_view text) {
  write(name, [&](const Path& temporary) { Descriptor(temporary, O_WRONLY).write(text); });
}

void OwnFiles::remove_own_writes() {
  for (const auto& [name, marker] : std::exchange(written_, {})) {
    const std::optional<std::string> text = contents_of(folder_ / name);
    if (text && marker_of(name, checksum(*text)) == marker) remove(name);
  }
}

// The marker stays, since another run may be writing the same file now.
void OwnFiles::remove(const std::string& name) {
  const Origin origin = origin_of(name);
  if (origin == Origin::absent || origin == Origin::foreign) return;
  keep_if_edited(name);
  std::error_code error;
  fs::remove(folder_ / name, error);
  if (error) fail_on("remove", folder_ / name, error.value());
}

}  // namespace ising_holes::store
