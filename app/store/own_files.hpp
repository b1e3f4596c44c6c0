#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "app/store/folder_update.hpp"

namespace ising_holes::store {

/// The study with the cures of the results' warnings.
inline constexpr std::string_view next_study_name = "next.toml";

/// The result files and the report, in the order in which they are written. NAME.csv holds the
/// table of that name. The figures have names of their own, under figures/.
inline constexpr std::array<std::string_view, 10> result_names{
    "results.csv", "curves.csv",   "correlations.csv", "intervals.csv", "answers.csv",
    "maps.csv",    "collapse.csv", next_study_name,    "results.h5",    "report.html"};

struct ResultFile {
  std::string name;
  std::function<void(const Path&)> write;  ///< It may be called more than once.
};

/// For each file that had to give way but was not the program's to destroy, the path of its copy.
using KeptFiles = std::map<Path, Path>;

/// The results and figures that the program has written in a folder. Their names and checksums are
/// listed in .ising-holes/checksums, each before the file itself appears.
class OwnFiles {
 public:
  /// Reads the list, and writes nothing.
  explicit OwnFiles(Path folder);

  /// There is none in a folder of release 1.0, or in a copy without the hidden files.
  [[nodiscard]] bool has_list() const { return has_list_; }
  /// A next.toml that is being run is no result.
  [[nodiscard]] bool has_results() const {
    return checksums_.size() > checksums_.count(std::string(next_study_name));
  }
  [[nodiscard]] bool lists(const std::string& name) const { return checksums_.contains(name); }

  /// Lists the present files with result_names, as results that may have been edited.
  void adopt_results();

  /// Removes the listed files, and only then puts these in, so that the folder never holds files of
  /// two analyses. If `files` has no report and leaves results.csv as it is, the report and figures
  /// stay. A file whose checksum is not listed is first copied to a numbered name. If `files` has
  /// no next.toml, the old one stays as long as it is the folder's study, so that the command which
  /// runs it can be given again.
  void replace(FolderUpdate& update, const std::vector<ResultFile>& files, KeptFiles& kept,
               bool runs_next_study);

 private:
  void add(const std::string& name, const std::string& checksum);
  void save(FolderUpdate& update);

  Path folder_;
  bool has_list_ = false;
  /// While a file is being replaced, it has the old checksum and the new.
  std::map<std::string, std::set<std::string>> checksums_;
  std::vector<Path> notes_of_release_1_1_;
};

}  // namespace ising_holes::store
