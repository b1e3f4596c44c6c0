#include "sim/stream.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <set>

#include "sim/kernels.hpp"
#include "sim/tiles.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

constexpr std::array generators{Generator::xoshiro256pp, Generator::mt19937_64};

std::vector<Word> draw_words(const Kernels& kernels, Stream& stream, std::int64_t count) {
  std::vector<Word> words(count);
  kernels.random_words(stream, words.data(), count);
  return words;
}

/// xoshiro256++ as its authors wrote it.
Word next_xoshiro(std::array<Word, 4>& s) {
  const Word result = std::rotl(s[0] + s[3], 23) + s[0];
  const Word t = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= t;
  s[3] = std::rotl(s[3], 45);
  return result;
}

TEST(Stream, EachLaneIsXoshiro) {
  for (const Kernels* kernels : supported_kernels()) {
    Stream stream({}, 0);
    const auto start = stream.xoshiro;
    const std::vector<Word> words = draw_words(*kernels, stream, 80);
    for (int lane = 0; lane < 8; ++lane) {
      std::array state{start[lane], start[lane + 8], start[lane + 16], start[lane + 24]};
      for (int step = 0; step < 10; ++step) EXPECT_EQ(words[8 * step + lane], next_xoshiro(state));
    }
  }
}

TEST(Stream, TheTwisterGivesTheValueThatTheStandardRequires) {
  for (const Kernels* kernels : supported_kernels()) {
    Stream stream({.generator = Generator::mt19937_64}, 0);
    stream.twister->seed();
    EXPECT_EQ(draw_words(*kernels, stream, 10'000).back(), 9981545732273789042U);
  }
}

TEST(Stream, EveryFieldOfAChainAndTheIndexChangeEveryWord) {
  std::vector<ChainSpec> specs(16);
  specs[1].model.string_spacing = 2;
  specs[2].model.strip_width = 1;
  specs[3].model.string_length = 2;
  specs[4].model.j_vertical = 2;
  specs[5].model.j_horizontal = 2;
  specs[6].size.strips = 2;
  specs[7].size.strings = 2;
  specs[8].beta = 1e-30;
  specs[9].algorithm = Algorithm::wolff;
  specs[10].seed = 2;
  specs[11].seed += Word{1} << 63;
  specs[12].replica = 1;
  specs[13].j_string = 2;
  specs[14].cell = Pattern("#");
  specs[15].cell = Pattern("+");
  std::set<Word> seen;
  for (ChainSpec spec : specs) {
    for (const Generator generator : generators) {
      spec.generator = generator;
      for (const std::int64_t index : {0, 1}) {
        Stream stream(spec, index);
        for (const Word word : draw_words(chosen_kernels(), stream, 16))
          EXPECT_TRUE(seen.insert(word).second);
      }
    }
  }
}

/// The same decisions from the same random words, one bit at a time.
void thin_bit_by_bit(Stream& stream, Word* block, Word of_plain, const Word* marks,
                     Word of_marked) {
  const Kernels& portable = kernels_up_to("portable");
  const std::vector<Word> digits = draw_words(portable, stream, 7 * block_words);
  std::vector<Word> turns = draw_words(portable, stream, 2 * block_words);
  for (int word = 0; word < block_words; ++word) {
    for (int i = 0, turn = 0; i < 64; ++i) {
      if (!bit(block[word], i)) continue;
      const Word probability = bit(marks[word], i) ? of_marked : of_plain;
      Word fraction = 0;
      for (int d = 0; d < 7; ++d) {
        const bool equal = bit(digits[d * block_words + word], i);
        fraction |= (equal ? probability : ~probability) & Word{1} << (63 - d);
      }
      bool kept = fraction >> 57 < probability >> 57;
      if (fraction >> 57 == probability >> 57) {
        if (turn * block_words == std::ssize(turns)) {
          for (const Word more : draw_words(portable, stream, block_words)) turns.push_back(more);
        }
        kept = (fraction | turns[turn++ * block_words + word] >> 7) < probability;
      }
      if (!kept) block[word] ^= Word{1} << i;
    }
  }
}

TEST(Thin, ComparesEachBitsFractionWithTheProbability) {
  for (const Kernels* kernels : supported_kernels()) {
    for (const Generator generator : generators) {
      std::mt19937_64 random(1);
      Stream fast({.generator = generator}, 0);
      Stream slow({.generator = generator}, 0);
      for (int round = 0; round < 100; ++round) {
        const Word probability = random();
        std::vector<Word> words(2 * block_words);
        for (Word& word : words) word = random_word(random);
        std::vector<Word> expected = words;
        const Word of_marked = random();
        std::vector<Word> marks(words.size());
        if (round < 50) {
          kernels->thin(fast, words.data(), std::ssize(words), probability);
        } else {
          for (Word& word : marks) word = random_word(random);
          kernels->thin_mixed(fast, words.data(), std::ssize(words), probability, marks.data(),
                              of_marked);
        }
        for (const std::int64_t first : {std::int64_t{0}, block_words})
          thin_bit_by_bit(slow, &expected[first], probability, &marks[first], of_marked);
        ASSERT_EQ(words, expected) << kernels->name;
      }
    }
  }
}

/// At 0 and 1 the standard deviation is zero.
TEST(Thin, KeepsTheRightShareAtEveryPlaceOfAWord) {
  constexpr int count = 8192;
  for (const Generator generator : generators) {
    Stream stream({.generator = generator}, 0);
    for (const double p : {0.0, 0.005, 0.3, 0.5, 0.5857864, 0.996, 1.0}) {
      std::vector<Word> words(count, all_bits);
      chosen_kernels().thin(stream, words.data(), count,
                            p < 1 ? static_cast<Word>(p * 0x1p64) : all_bits);
      const double deviation = std::sqrt(count * p * (1 - p));
      double total = 0;
      for (int i = 0; i < 64; ++i) {
        const auto kept = static_cast<double>(
            std::ranges::count_if(words, [&](Word word) { return bit(word, i); }));
        EXPECT_NEAR(kept, count * p, 5 * deviation) << p;
        total += kept;
      }
      EXPECT_NEAR(total, 64 * count * p, 5 * 8 * deviation) << p;
    }
  }
}

TEST(RandomBelow, IsEvenWhereRemaindersAloneAreNot) {
  constexpr int count = 10'000;
  Stream stream({}, 0);
  RandomBuffers random(stream, {});
  EXPECT_EQ(chosen_kernels().random_below(random, 1), 0);
  // Two thirds of the numbers are below 2^62, but three quarters of the remainders of a word.
  int low = 0;
  for (int i = 0; i < count; ++i) {
    low += chosen_kernels().random_below(random, std::int64_t{3} << 61) < std::int64_t{1} << 62 ? 1
                                                                                                : 0;
  }
  EXPECT_NEAR(low, count * 2.0 / 3, 5 * std::sqrt(count * 2.0 / 9));
}

TEST(BondProbability, IsOneLessTheExponential) {
  EXPECT_EQ(bond_probability(0), 0U);
  EXPECT_EQ(bond_probability(1e60), all_bits);
  for (double coupling = 1e-9; coupling < 30; coupling *= 1.7) {
    const double expected = -std::expm1(-2 * coupling);
    EXPECT_NEAR(static_cast<double>(bond_probability(coupling)) * 0x1p-64, expected,
                1e-15 * expected + 0x1p-64);
  }
}

}  // namespace
}  // namespace ising_holes::sim
