#include "app/store/folder_update.hpp"

#include <gmock/gmock.h>

#ifdef __linux__
#include <sys/inotify.h>
#include <unistd.h>
#endif

#include <array>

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

#ifdef __linux__
// That is what makes NFS forget which names were absent.
TEST(FolderUpdates, OpenTheFolderBeforeEachLookIntoIt) {
  const test::Scratch folder;
  const int events = inotify_init1(IN_NONBLOCK);
  ASSERT_GE(inotify_add_watch(events, folder.path().c_str(), IN_OPEN), 0);
  const auto was_opened = [&] {
    bool opened = false;
    alignas(inotify_event) std::array<char, 4096> bytes{};
    const ssize_t size = read(events, bytes.data(), bytes.size());
    for (ssize_t at = 0; at < size;) {
      const auto* event = reinterpret_cast<const inotify_event*>(bytes.data() + at);
      opened = opened || event->len == 0;  // The others name an entry of the folder.
      at += static_cast<ssize_t>(sizeof *event + event->len);
    }
    return opened;
  };
  bool changed = false;
  FolderUpdate::run(
      folder.path(), [&](FolderUpdate&) { changed = was_opened(); }, was_opened);
  EXPECT_TRUE(changed);
  close(events);
}
#endif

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
  EXPECT_FALSE(OwnFiles(folder.path()).has_results());
}

}  // namespace
}  // namespace ising_holes::store
