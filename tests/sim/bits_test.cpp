// The bit tricks of bits.hpp and runs.hpp, against the obvious loops.
#include "sim/bits.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "sim/runs.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

TEST(Bits, AreCopiedFromAnyPlaceToAnyOther) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 2000; ++round) {
    const auto count = static_cast<std::int64_t>(1 + random() % 150);
    const auto from_first = static_cast<std::int64_t>(random() % 130);
    const auto to_first = static_cast<std::int64_t>(random() % 130);
    std::vector<Word> from(words_for(from_first + count));
    for (Word& word : from) word = random();
    std::vector<Word> to(words_for(to_first + count));
    copy_bits(from.data(), from_first, to.data(), to_first, count);
    for (std::int64_t i = 0; i < 64 * std::ssize(to); ++i) {
      const bool copied = i >= to_first && i < to_first + count;
      ASSERT_EQ(bit(to.data(), i), copied && bit(from.data(), i - to_first + from_first));
    }
  }
}

TEST(Runs, AreFoundAndMarked) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 2000; ++round) {
    const Word links = random_word(random) >> 1;
    const Word marks = random_word(random);
    Word starts = 0, ends = 0, marked_ends = 0, firsts = 0, filled = 0;
    for (const auto [first, last] : runs_of(links)) {
      int mark = first;
      while (mark <= last && !bit(marks, mark)) ++mark;
      starts |= Word{1} << first;
      ends |= Word{1} << last;
      if (mark <= last) marked_ends |= Word{1} << last;
      firsts |= Word{1} << std::min(mark, last);
      for (int site = mark; site <= last; ++site) filled |= Word{1} << site;
    }
    ASSERT_EQ(run_starts(links), starts);
    ASSERT_EQ(run_ends(links), ends);
    ASSERT_EQ(ends_of_marked_runs(links, marks), marked_ends);
    ASSERT_EQ(first_mark_or_end(links, marks), firsts);
    ASSERT_EQ(fill_to_run_ends(links, marks), filled);
  }
}

TEST(Runs, GainOnlyLinksBetweenSitesThatTheTwoRowsJoin) {
  std::mt19937_64 random(1);
  int gained = 0;
  for (int round = 0; round < 500; ++round) {
    const std::array links{random_word(random) >> 1, random_word(random) >> 1};
    const Word bonds = random_word(random);
    reference::Clusters clusters;
    clusters.reset(128);
    for (int site = 0; site < 128; ++site) {
      if (bit(links.data(), site)) clusters.join(site, site + 1);
      if (site < 64 && bit(bonds, site)) clusters.join(site, site + 64);
    }
    const Word implied = implied_links(links[0], links[1], bonds);
    for (int site = 0; site < 64; ++site) {
      ASSERT_TRUE(!bit(implied, site) ||
                  (site < 63 && clusters.root(site) == clusters.root(site + 1)));
    }
    gained += std::popcount(implied & ~links[0]);
  }
  EXPECT_GT(gained, 1000);
}

TEST(Runs, KeepOneBondBetweenEachTwo) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 500; ++round) {
    const Word upper = random_word(random) >> 1;
    const Word lower = random_word(random) >> 1;
    const Word bonds = random_word(random);
    Word kept = 0;
    for (const Span above : runs_of(upper)) {
      for (const Span below : runs_of(lower)) {
        int site = std::max(above.first, below.first);
        const int last = std::min(above.last, below.last);
        while (site <= last && !bit(bonds, site)) ++site;
        if (site <= last) kept |= Word{1} << site;
      }
    }
    ASSERT_EQ(without_loops(upper, lower, bonds), kept);
  }
}

}  // namespace
}  // namespace ising_holes::sim
