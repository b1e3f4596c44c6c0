#include "app/store/files.hpp"

#include <gmock/gmock.h>

#include "app/store/checksum.hpp"
#include "model/error.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::store {
namespace {

using test::contents;
using test::put;
using test::Scratch;

TEST(Publish, AFailedWriteLeavesTheOldFileAndNothingElse) {
  const Scratch folder;
  publish_text(folder / "file", "old");
  const auto half_then_fail = [](const Path& temporary) {
    put(temporary, "half");
    fail_on("write", temporary, ENOSPC);
  };
  EXPECT_THAT([&] { publish(folder / "file", half_then_fail); },
              testing::ThrowsMessage<FileError>(
                  testing::HasSubstr((folder / "file").string() + ": No space")));
  EXPECT_EQ(contents(folder / "file"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Publish, StartsAgainIfItsTemporaryFileIsTidiedAway) {
  const Scratch folder;
  int tries = 0;
  publish(folder / "file", [&](const Path& temporary) {
    put(temporary, "new");
    remove_abandoned_files(folder.path());  // Spares the files of a live process.
    EXPECT_TRUE(exists(temporary));
    if (++tries == 1) remove(temporary);
  });
  EXPECT_EQ(contents(folder / "file"), "new");
}

TEST(Checksum, ShowsAChangeToAnyByte) {
  const Scratch folder;
  put(folder / "file", "some data");
  append_checksum(folder / "file");
  EXPECT_TRUE(is_intact(folder / "file"));
  const std::string whole = contents(folder / "file");
  for (std::size_t i = 0; i < whole.size(); ++i) {
    std::string altered = whole;
    altered[i] ^= 1;
    put(folder / "file", altered);
    EXPECT_FALSE(is_intact(folder / "file")) << i;
    put(folder / "file", whole.substr(0, i));
    EXPECT_FALSE(is_intact(folder / "file") || is_whole(folder / "file")) << i;
  }
}

}  // namespace
}  // namespace ising_holes::store
