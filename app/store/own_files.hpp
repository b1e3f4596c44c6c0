#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "app/store/files.hpp"
#include "app/study/study_file.hpp"

namespace ising_holes::store {

enum class Origin {
  absent,
  written,  ///< By this program, and unchanged since.
  edited,   ///< This program has written a file of that name, but with other contents.
  foreign,  ///< This program has never written a file of that name here.
};

/// Writes and removes the files of a results folder other than its chains, and never destroys one
/// that the program cannot show it wrote. It shows that by an ownership marker: an empty file in
/// .ising-holes/, named after the file and its checksum and made before it, so it survives a kill
/// and needs no lock. A further marker without a checksum, which is never removed, claims the name.
///
/// A folder of release 1.0 has no such markers. Its files are known by their contents, and get
/// their markers when something is first written there.
///
/// Names are relative to the folder, as in "figures/energy.svg".
class OwnFiles {
 public:
  /// Writes nothing. `warn` is told of each edited file that is kept under a numbered name.
  explicit OwnFiles(Path folder, study::Warn warn = {});

  [[nodiscard]] const Path& folder() const { return folder_; }
  [[nodiscard]] bool begun_by_release_1_0() const;
  [[nodiscard]] Origin origin_of(const std::string& name) const;
  /// Is this the text that the program last wrote under that name?
  [[nodiscard]] bool has_written(const std::string& name, std::string_view text) const;
  /// Throws InputError, with the remedy, if the file is foreign.
  void require_free(const std::string& name) const;

  /// Makes the folder and .ising-holes/. It must be called before any of the functions below.
  void prepare();
  /// Every name that has been written.
  [[nodiscard]] std::set<std::string> names() const;
  /// A file that appears under this name will count as edited, and not as foreign.
  void claim(const std::string& name);
  /// Like publish. An edited file is first kept under a numbered name; a foreign one is refused.
  void write(const std::string& name, const std::function<void(const Path&)>& write_to);
  void write_text(const std::string& name, std::string_view text);
  /// An edited file is first kept under a numbered name; a foreign one stays.
  void remove(const std::string& name);
  /// Removes the files that this object wrote, unless another run has replaced them.
  void remove_own_writes();

 private:
  [[nodiscard]] Path claim_of(const std::string& name) const;
  [[nodiscard]] Path marker_of(const std::string& name, std::uint32_t contents) const;
  [[nodiscard]] std::vector<Path> markers_of(const std::string& name) const;
  void keep_if_edited(const std::string& name);

  Path folder_;
  study::Warn warn_;
  std::map<std::string, Path> written_;  ///< The marker of each file that this object wrote.
  bool lacks_markers_;                   ///< Does it hold a study or chains, but no .ising-holes/?
};

/// The folder of the markers, and of whatever else the program notes for itself.
Path notes_folder(const Path& folder);

/// Copies an edited file to a numbered name, and says so.
void keep_edited(const Path& file, const study::Warn& warn);

/// The gnuplot script under a first line with its checksum, by which an unedited one is known.
std::string signed_script(std::string_view script);
bool is_signed_script(std::string_view text);

}  // namespace ising_holes::store
