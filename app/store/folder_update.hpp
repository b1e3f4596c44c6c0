#pragma once

#include <functional>
#include <string>

#include "app/store/files.hpp"

namespace ising_holes::store {

/// The hidden folder in which the program keeps its own records.
Path notes_folder(const Path& folder);

/// The right to change the files of a results folder, which one process at a time has.
///
/// It needs no file lock, and a process that is killed or hangs cannot keep it. Each update has a
/// staging folder, and changes a file only by renaming it into or out of that. A new update waits
/// while others are active, makes its staging folder, and then removes all others. Any later rename
/// by their owners fails, and those start again. Of two updates that begin together, at least one
/// sees the other. So the waiting only saves work, and no clock decides what is correct.
///
/// Names are relative to the results folder, as in "figures/energy.svg".
class FolderUpdate {
 public:
  /// Calls `change` until one call has ended without another update beginning meanwhile, or until
  /// `is_needed`, which may be empty, says no.
  static void run(const Path& folder, const std::function<void(FolderUpdate&)>& change,
                  const std::function<bool()>& is_needed = {});

  FolderUpdate(const FolderUpdate&) = delete;
  FolderUpdate& operator=(const FolderUpdate&) = delete;
  ~FolderUpdate();

  /// Has `write` fill a new file in the staging folder, syncs it, and returns its path.
  Path stage(const std::function<void(const Path&)>& write);
  /// Gives a staged file its name, in place of any file that has it.
  void put(const Path& staged, const std::string& name);
  void put_text(const std::string& name, std::string_view text);
  void remove(const std::string& name);
  /// Saves `contents` as the first free one of NAME.1, NAME.2, ..., unless one before that already
  /// has them. Returns its path.
  Path keep(const std::string& name, std::string_view contents);

 private:
  explicit FolderUpdate(const Path& folder);
  void end_other_updates() const;
  [[nodiscard]] bool is_current() const;

  Path folder_;
  Path staging_;
  int staged_ = 0;
};

}  // namespace ising_holes::store
