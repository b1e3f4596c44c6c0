#include "app/store/own_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "app/store/checksum.hpp"

namespace ising_holes::store {
namespace {

constexpr const char* list_name = ".ising-holes/checksums";
constexpr const char* unknown_checksum = "unknown";

std::string checksum_text(std::string_view contents) {
  return fmt::format("{:08x}", checksum(contents));
}

bool is_figure(const std::string& name) { return Path(name).parent_path() == "figures"; }

}  // namespace

OwnFiles::OwnFiles(Path folder) : folder_(std::move(folder)) {
  if (const auto list = contents_of(folder_ / list_name)) {
    has_list_ = true;
    std::istringstream lines(*list);
    for (std::string checksum, name; lines >> checksum >> name;) add(name, checksum);
  }
  // Release 1.1 had an empty file NAME@CHECKSUM in place of each line, and a README about those.
  for (const auto& entry : entries_of(notes_folder(folder_))) {
    std::string name = entry.path().filename();
    const std::size_t at = name.rfind('@');
    if (name == "README") notes_of_release_1_1_.push_back(entry.path());
    if (name.starts_with('.') || at == std::string::npos) continue;
    notes_of_release_1_1_.push_back(entry.path());
    has_list_ = true;
    std::ranges::replace(name, '%', '/');
    add(name.substr(0, at), at + 1 < name.size() ? name.substr(at + 1) : unknown_checksum);
  }
}

void OwnFiles::add(const std::string& name, const std::string& checksum) {
  if (is_figure(name) || std::ranges::count(result_names, name) > 0)
    checksums_[name].insert(checksum);
}

void OwnFiles::adopt_results() {
  for (const std::string_view name : result_names) {
    if (is_present(folder_ / name)) add(std::string(name), unknown_checksum);
  }
}

void OwnFiles::save(FolderUpdate& update) {
  // The heading is two words, as each line is, and keeps the file from being empty.
  std::string list = "CRC-32 file\n";
  for (const auto& [name, checksums] : checksums_) {
    for (const std::string& checksum : checksums) list += fmt::format("{} {}\n", checksum, name);
  }
  if (contents_of(folder_ / list_name) != list) update.put_text(list_name, list);
  has_list_ = true;
  for (const Path& note : std::exchange(notes_of_release_1_1_, {})) try_to_remove(note);
}

void OwnFiles::replace(FolderUpdate& update, const std::vector<ResultFile>& files, KeptFiles& kept,
                       bool runs_next_study) {
  std::vector<Path> staged;
  std::map<std::string, std::set<std::string>> next;
  std::set<std::string> staying;
  for (const ResultFile& file : files) {
    staged.push_back(update.stage(file.write));
    const std::string contents = read_file(staged.back());
    next[file.name] = {checksum_text(contents)};
    if (contents_of(folder_ / file.name) == contents) staying.insert(file.name);
    checksums_[file.name].insert(checksum_text(contents));
  }
  if (staying.contains("results.csv") && !next.contains("report.html")) {
    for (const auto& entry : checksums_) {
      if (entry.first != "report.html" && !is_figure(entry.first)) continue;
      staying.insert(entry.first);
      next.insert(entry);
    }
  }
  if (const auto old = checksums_.find(std::string(next_study_name));
      runs_next_study && old != checksums_.end() && next.insert(*old).second)
    staying.insert(old->first);

  std::vector<std::string> outdated;
  for (const auto& [name, checksums] : checksums_) {
    if (staying.contains(name)) continue;
    const std::optional<std::string> contents = contents_of(folder_ / name);
    if (contents && !checksums.contains(checksum_text(*contents)))
      kept[folder_ / name] = update.keep(name, *contents);
    outdated.push_back(name);
  }
  save(update);
  for (const std::string& name : outdated) update.remove(name);
  for (std::size_t i = 0; i < files.size(); ++i) update.put(staged[i], files[i].name);
  checksums_ = std::move(next);
  save(update);
}

}  // namespace ising_holes::store
