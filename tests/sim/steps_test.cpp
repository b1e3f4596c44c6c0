// The steps that differ between instruction sets, against the obvious loops.
#include <gtest/gtest.h>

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

INSTANTIATE_TEST_SUITE_P(On, Step, testing::ValuesIn(supported_names()),
                         [](const auto& set) { return set.param; });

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
    ASSERT_EQ(steps.extract_bits(word, mask), packed);
    ASSERT_EQ(steps.deposit_bits(packed, mask), word & mask);
    ASSERT_EQ(steps.deposit_from_bytes(bytes.data(), 0, mask), word & mask);
    for (std::uint8_t& byte : bytes) byte = byte != 0 ? 0x04 : 0xfb;
    ASSERT_EQ(steps.deposit_from_bytes(bytes.data(), 2, mask), word & mask);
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
    ASSERT_EQ(steps.fill_runs(links, sources, values), filled);
  }
}

TEST_P(Step, LabelsARow) {
  using Pair = std::pair<ShortLabel, ShortLabel>;
  for (int round = 0; round < 500; ++round) {
    const Word links = random_word(random) >> 1;
    const Word sources = first_mark_or_end(links, random_word(random));
    const RowRuns runs{run_starts(links), sources, sources & random_word(random),
                       ~sources & random_word(random)};
    RowLabels labels{};
    for (ShortLabel& label : labels.of) label = static_cast<ShortLabel>(random() % 8 * 255);

    RowLabels expected{};
    std::vector<Pair> expected_pairs;
    ShortLabel next = 2040;
    for (const auto [first, last] : runs_of(links)) {
      const int source = first + std::countr_zero(sources >> first);
      const ShortLabel label = bit(runs.fresh, source) ? next++ : labels.of[source];
      for (int site = first; site <= last; ++site) {
        expected.of[site] = label;
        if (bit(runs.joins, site) && labels.of[site] != label)
          expected_pairs.emplace_back(std::minmax(labels.of[site], label));
      }
    }

    std::array<ShortLabel, 128> low{};
    std::array<ShortLabel, 128> high{};
    std::vector<Pair> pairs(steps.label_row(labels, runs, 2040, low.data(), high.data()));
    for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {low[i], high[i]};
    ASSERT_EQ(labels.of, expected.of);
    ASSERT_EQ(pairs, expected_pairs);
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
