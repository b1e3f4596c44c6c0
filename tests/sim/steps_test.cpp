// The steps that differ between instruction sets, against the obvious loops.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <memory>

#include "sim/kernels.hpp"
#include "sim/runs.hpp"
#include "sim/tiles.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

class Step : public testing::TestWithParam<std::string> {
 protected:
  const Steps& steps = kernels_up_to(GetParam()).steps;
  std::mt19937_64 random{1};
};

std::vector<std::string> supported_names() {
  std::vector<std::string> names;
  for (const Kernels* kernels : supported_kernels()) names.emplace_back(kernels->name);
  return names;
}

INSTANTIATE_TEST_SUITE_P(On, Step, testing::ValuesIn(supported_names()), [](const auto& set) {
  std::string name = set.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST_P(Step, MovesBitsToAndFromTheirPlaces) {
  for (int round = 0; round < 500; ++round) {
    const Word word = random();
    const Word mask = random_word(random);
    std::array<std::uint8_t, 64> bytes{};
    steps.extract_to_bytes(word, mask, bytes.data());
    Word packed = 0;
    int count = 0;
    for (int i = 0; i < 64; ++i) {
      if (!bit(mask, i)) continue;
      ASSERT_EQ(bytes[count], word >> i & 1);
      packed |= (word >> i & 1) << count++;
    }
    std::fill(bytes.begin() + count, bytes.end(), 1);
    ASSERT_EQ(steps.count_bits(mask), count);
    ASSERT_EQ(steps.extract_bits(word, FixedMask(mask)), packed);
    ASSERT_EQ(steps.deposit_bits(packed, FixedMask(mask)), word & mask);
    for (std::uint8_t& byte : bytes) byte = byte != 0 ? 0xf9 : 0x0c;
    ASSERT_EQ(steps.deposit_from_bytes(bytes.data(), mask),
              (ByPlane<4>{word & mask, 0, ~word & mask, mask}));
  }
}

TEST_P(Step, FillsRunsFromTheirSources) {
  for (int round = 0; round < 500; ++round) {
    const Word links = random_word(random) >> 1;
    const Word values = random();
    Word sources = 0;
    Word filled = 0;
    for (const auto [first, last] : runs_of(links)) {
      const Word source = first + random() % (last - first + 1);
      sources |= Word{1} << source;
      for (int site = first; site <= last; ++site) filled |= (values >> source & 1) << site;
    }
    ASSERT_EQ(steps.fill_runs(links, sources, {values, 0, ~values, all_bits}),
              (ByPlane<4>{filled, 0, ~filled, all_bits}));
  }
}

// More than 32 pairs in one word take a second vector.
TEST_P(Step, PairsEveryLabelAboveOneLongRun) {
  const auto pairs = std::make_unique<Pairs>();
  const ByRow<Word> fresh{all_bits};
  const ColumnRuns runs{2, 63, fresh.data(), {all_bits, 1}, {0, all_bits << 1}, {all_bits, 1}};
  ColumnEdges edges{};
  ColumnSides sides{};
  ASSERT_EQ(steps.label_column(runs, edges, sides, *pairs), 63);
  for (int i = 0; i < 63; ++i) {
    EXPECT_EQ(pairs->low[i], 0);
    EXPECT_EQ(pairs->high[i], i + 1);
  }
}

TEST_P(Step, LabelsAColumn) {
  using Pair = std::pair<ShortLabel, ShortLabel>;
  const auto pairs = std::make_unique<Pairs>();
  for (const std::int64_t rows : {1, 2, 3, 4, 5, 100, 255, 256}) {
    ByRow<Word> fresh{};
    ColumnRuns runs{rows, static_cast<std::int64_t>(random() % 64), fresh.data(), {}, {}, {}};
    std::vector<EdgeLabels> expected(rows);
    std::vector<Pair> expected_pairs;
    ShortLabel next = 0;
    for (std::int64_t row = 0; row < rows; ++row) {
      const Word links = random_word(random) >> 1;
      const Word sources = first_mark_or_end(links, random_word(random));
      runs.starts[row] = run_starts(links);
      runs.sources[row] = sources;
      runs.joins[row] = row == 0 ? 0 : ~sources & random_word(random);
      fresh[row] = row == 0 ? sources : sources & random_word(random);
      for (const auto [first, last] : runs_of(links)) {
        const int source = first + std::countr_zero(sources >> first);
        const ShortLabel label = bit(fresh[row], source) ? next++ : expected[row - 1][source];
        for (int site = first; site <= last; ++site) {
          expected[row][site] = label;
          if (bit(runs.joins[row], site) && expected[row - 1][site] != label)
            expected_pairs.emplace_back(std::minmax(expected[row - 1][site], label));
        }
      }
    }

    ColumnEdges edges{};
    ColumnSides sides{};
    std::vector<Pair> found(steps.label_column(runs, edges, sides, *pairs));
    for (std::size_t i = 0; i < found.size(); ++i) found[i] = {pairs->low[i], pairs->high[i]};
    ASSERT_EQ(found, expected_pairs);
    ASSERT_EQ(edges.top, expected.front());
    ASSERT_EQ(edges.bottom, expected.back());
    for (std::int64_t row = 0; row < rows; ++row) {
      ASSERT_EQ(sides.left[row], expected[row][0]);
      ASSERT_EQ(sides.right[row], expected[row][runs.last_site]);
    }
  }
}

TEST_P(Step, GrowsTheForestOfTheReference) {
  const auto pairs = std::make_unique<Pairs>();
  for (int round = 0; round < 100; ++round) {
    const auto labels = static_cast<reference::Site>(2 + random() % 600);
    const auto count = static_cast<std::int64_t>(random() % (2 * labels));
    reference::Clusters clusters;
    clusters.reset(labels);
    for (std::int64_t i = 0; i < count; ++i) {
      pairs->high[i] = static_cast<ShortLabel>(1 + random() % (labels - 1));
      pairs->low[i] = static_cast<ShortLabel>(random() % pairs->high[i]);
      clusters.join(pairs->low[i], pairs->high[i]);
    }
    std::vector<Label> parent(labels);
    steps.grow_forest(parent.data(), labels, *pairs, count);
    for (reference::Site label = 0; label < labels; ++label) {
      ASSERT_LE(parent[label], label);
      parent[label] = parent[parent[label]];
      ASSERT_EQ(parent[label], clusters.root(label));
    }
  }
}

Word flood_site_by_site(Word cluster, Word right, Word down) {
  for (Word before = 0; before != cluster;) {
    before = cluster;
    for (int site = 0; site < 64; ++site) {
      if (bit(right, site) && (cluster >> site & 0x3) != 0) cluster |= Word{0x3} << site;
      if (bit(down, site) && (cluster >> site & 0x101) != 0) cluster |= Word{0x101} << site;
    }
  }
  return cluster;
}

TEST_P(Step, FloodsTiles) {
  for (std::int64_t count = 1; count <= Flood::size; count += 3) {
    Flood tiles{};
    for (std::int64_t i = 0; i < count; ++i) {
      tiles.cluster[i] = Word{1} << random() % 64 | Word{1} << random() % 64;
      tiles.right[i] = random_word(random) & ~(tile_first_column << 7);
      tiles.down[i] = random_word(random) >> 8;
    }
    const Flood before = tiles;
    steps.flood(tiles, count);
    for (std::int64_t i = 0; i < count; ++i) {
      ASSERT_EQ(tiles.cluster[i],
                flood_site_by_site(before.cluster[i], before.right[i], before.down[i]));
    }
  }
}

}  // namespace
}  // namespace ising_holes::sim
