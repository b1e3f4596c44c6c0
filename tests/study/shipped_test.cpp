#include <gtest/gtest.h>

#include "app/study/study_file.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::study {
namespace {

using Path = std::filesystem::path;

const Path source = ISING_HOLES_SOURCE_DIR;

TEST(Shipped, EveryConfigLoads) {
  int studies = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source / "configs")) {
    EXPECT_FALSE(chains_of(parse_study(test::contents(entry.path()), entry.path())).empty())
        << entry.path();
    ++studies;
  }
  EXPECT_GE(studies, 5);
}

TEST(Shipped, EveryStudyInTheManualLoads) {
  std::vector<Path> pages{source / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  const std::string fence = "```toml\n";
  int studies = 0;
  for (const Path& page : pages) {
    const std::string text = test::contents(page);
    for (auto start = text.find(fence); start != std::string::npos;
         start = text.find(fence, start)) {
      start += fence.size();
      EXPECT_FALSE(chains_of(parse_study(text.substr(start, text.find("```", start) - start), page))
                       .empty());
      ++studies;
    }
  }
  EXPECT_GE(studies, 1);
}

}  // namespace
}  // namespace ising_holes::study
