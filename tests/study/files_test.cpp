#include "study/files.hpp"

#include <gmock/gmock.h>

#include "model/error.hpp"
#include "study/seal.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::study {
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

TEST(Seal, ShowsAChangeToAnyByte) {
  const Scratch folder;
  put(folder / "file", "some data");
  seal(folder / "file");
  EXPECT_TRUE(is_intact(folder / "file"));
  const std::string sealed = contents(folder / "file");
  for (std::size_t i = 0; i < sealed.size(); ++i) {
    std::string altered = sealed;
    altered[i] ^= 1;
    put(folder / "file", altered);
    EXPECT_FALSE(is_intact(folder / "file")) << i;
    put(folder / "file", sealed.substr(0, i));
    EXPECT_FALSE(is_intact(folder / "file") || is_whole(folder / "file")) << i;
  }
}

}  // namespace
}  // namespace ising_holes::study
