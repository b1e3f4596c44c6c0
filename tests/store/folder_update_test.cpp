#include "app/store/folder_update.hpp"

#include <gmock/gmock.h>

#include "app/store/own_files.hpp"
#include "model/error.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::store {
namespace {

TEST(FolderUpdates, OneThatAnotherHasEndedChangesNothingAndStartsAgain) {
  const test::Scratch folder;
  int attempts = 0;
  FolderUpdate::run(folder.path(), [&](FolderUpdate& first) {
    const Path staged = first.stage([](const Path& file) { write_text(file, "first"); });
    if (++attempts > 1) return first.put(staged, "file");
    FolderUpdate::run(folder.path(),
                      [](FolderUpdate& second) { second.put_text("file", "second"); });
    EXPECT_THROW(first.put(staged, "file"), FileError);
    EXPECT_THROW(first.put_text("file", "first"), FileError);
    EXPECT_THROW(first.remove("file"), FileError);
    EXPECT_EQ(read_file(folder / "file"), "second");
  });
  EXPECT_EQ(attempts, 2);
  EXPECT_EQ(read_file(folder / "file"), "first");
  EXPECT_TRUE(is_empty(notes_folder(folder.path())));
}

TEST(FolderUpdates, KeepEachContentsOnceAndOverwriteNoCopy) {
  const test::Scratch folder;
  test::put(folder / "file.1", "the user's");
  FolderUpdate::run(folder.path(), [&](FolderUpdate& update) {
    EXPECT_EQ(update.keep("file", "a"), folder / "file.2");
    EXPECT_EQ(update.keep("file", "b"), folder / "file.3");
    EXPECT_EQ(update.keep("file", "a"), folder / "file.2");
  });
  EXPECT_EQ(read_file(folder / "file.1"), "the user's");
}

TEST(FolderUpdates, NeverTouchAListedFileThatIsNoResult) {
  const test::Scratch folder;
  make_folder(notes_folder(folder.path()));
  test::put(folder / "notes.txt", "");
  test::put(notes_folder(folder.path()) / "checksums",
            "00000000 notes.txt\n00000000 figures/../notes.txt\n");
  EXPECT_TRUE(OwnFiles(folder.path()).empty());
}

}  // namespace
}  // namespace ising_holes::store
