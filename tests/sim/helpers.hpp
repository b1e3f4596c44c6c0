#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "sim/bits.hpp"
#include "sim/bond_probability.hpp"
#include "sim/chain.hpp"
#include "sim/lattice.hpp"
#include "sim/update.hpp"
#include "tests/support/property.hpp"
#include "tests/support/random_cell.hpp"
#include "tests/textbook/reference.hpp"

namespace ising_holes::sim {

inline constexpr std::string_view boxes = "###..\n###++\n###..\n.+...\n.+...";

/// Sets ISING_HOLES_SIMD while it lives.
class SimdCap {
 public:
  explicit SimdCap(std::string_view cap) {
    if (const char* before = std::getenv(variable)) before_ = before;
    setenv(variable, std::string(cap).c_str(), 1);
  }
  SimdCap(const SimdCap&) = delete;
  SimdCap& operator=(const SimdCap&) = delete;
  ~SimdCap() { setenv(variable, before_.c_str(), 1); }

 private:
  static constexpr const char* variable = "ISING_HOLES_SIMD";
  std::string before_;
};

inline bool bit(const Word* array, std::int64_t index) {
  return (array[index / 64] >> index % 64 & 1) != 0;
}
inline bool bit(Word word, std::int64_t index) { return bit(&word, index); }

/// Words with any share of their bits set, from none to all.
inline Word random_word(std::mt19937_64& random) {
  const Word density = random() % 9;
  Word word = 0;
  for (int i = 0; i < 64; ++i) word |= (random() % 8 < density ? Word{1} : 0) << i;
  return word;
}

/// The first and the last site of a run.
struct Span {
  int first = 0;
  int last = 0;
};

inline std::vector<Span> runs_of(Word links) {
  std::vector<Span> runs;
  for (int site = 0; site < 64; ++site) {
    if (site == 0 || !bit(links, site - 1)) runs.push_back({site, site});
    runs.back().last = site;
  }
  return runs;
}

inline std::int64_t draw_from(const std::vector<std::int64_t>& values) {
  return values[test::draw(0, std::ssize(values) - 1)];
}

/// Gives a chain its couplings, its temperature and its random numbers. Bond probabilities of 0 and
/// 1 are common.
inline ChainSpec with_random_numbers(ChainSpec spec) {
  constexpr std::array couplings{1.0, 1.0, 1.0, 0.6, 2.5, 1e-30, 1e3};
  constexpr std::array betas{0.0, 0.1, 0.44, 0.44, 0.6, 1.0, 2.0, 1e3};
  spec.model.j_vertical = couplings[test::draw(0, couplings.size() - 1)];
  spec.model.j_horizontal = couplings[test::draw(0, couplings.size() - 1)];
  spec.beta = betas[test::draw(0, betas.size() - 1)];
  spec.generator = test::draw(0, 3) == 0 ? Generator::mt19937_64 : Generator::xoshiro256pp;
  spec.seed = test::draw(0, 1'000'000);
  return spec;
}

/// A chain on the paper's lattice, of at most this many spins. Widths and heights about the sizes
/// of tiles, words and bands, and the smallest values, are all common.
inline ChainSpec draw_spec(Algorithm algorithm, std::int64_t most_spins = 30'000) {
  ChainSpec spec{.algorithm = algorithm};
  do {
    const std::int64_t width = draw_from({1, 2, 3, 7, 8, 9, 12, 24, 63, 64, 65, 72, 128, 130, 200});
    spec.model.string_spacing = draw_from({1, 1, 2, 3, 5, 8, 9, 13, 65, width});
    spec.size.strings = divide_up(width, spec.model.string_spacing);
    spec.model.strip_width = draw_from({0, 0, 1, 2, 4, 7, 8, 300});
    spec.model.string_length = draw_from({1, 1, 1, 2, 2, 3, 4, 5, 33, 64, 65, 66, 130});
    spec.size.strips = draw_from({1, 2, 3, 8, 17, 60, 260, 520});
    spec.size.boundary = boundaries[test::draw(0, boundaries.size() - 1)];
  } while (spec.geometry().spins(spec.size) > most_spins);
  return with_random_numbers(spec);
}

/// The same with a coupling of the strings' own, on the paper's lattice or, mostly, on a random
/// cell with at most this many sites. A cell may be wider than a word, or higher than a tile.
inline ChainSpec draw_general_spec(Algorithm algorithm, std::int64_t most_sites = 30'000) {
  ChainSpec spec = draw_spec(algorithm, most_sites);
  spec.j_string = std::array{0.7, 1.6, 1e-30, 1e3}[test::draw(0, 3)];
  if (test::draw(0, 3) == 0) return spec;
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  do {
    rows = draw_from({1, 2, 3, 5, 8, 9, 20, 255});
    columns = draw_from({1, 2, 3, 5, 8, 9, 20, 64, 65, 131, 256});
    spec.size.strips = divide_up(draw_from({1, 1, 3, 8, 17, 60, 260, 520}), rows);
    spec.size.strings = divide_up(draw_from({1, 1, 3, 8, 12, 63, 64, 65, 130, 400}), columns);
  } while (rows * columns * spec.size.strips * spec.size.strings > most_sites);
  std::mt19937_64 random(spec.seed);
  spec.cell = test::random_cell(random, rows, columns);
  return spec;
}

inline ChainState state_of(const ChainSpec& spec, const Update& update) {
  ChainState state;
  state.spins.resize(words_for(spec.geometry().spins(spec.size)));
  update.save(state);
  return state;
}

inline reference::Spins unpack(const ChainSpec& spec, const ChainState& state) {
  reference::Spins spins(spec.geometry().spins(spec.size));
  for (std::int64_t site = 0; site < std::ssize(spins); ++site) {
    spins[site] = bit(state.spins.data(), site) ? 1 : -1;
  }
  return spins;
}

/// Packed spins of which none, a few or half are down.
inline std::vector<Word> random_spins(const ChainSpec& spec) {
  std::mt19937_64 random(spec.seed);
  const std::int64_t count = spec.geometry().spins(spec.size);
  const Word down_in_16 = std::array<Word, 3>{0, 1, 8}[spec.seed % 3];
  std::vector<Word> spins(words_for(count));
  for (std::int64_t site = 0; site < count; ++site) {
    if (random() % 16 >= down_in_16) spins[site / 64] |= Word{1} << site % 64;
  }
  return spins;
}

/// An open bond must be satisfied and have a chance; a closed one must be broken or uncertain.
inline bool is_possible(const reference::Bond& bond, bool open, const reference::Spins& spins,
                        const BondProbabilities& p) {
  const Word chance = p.of(bond.kind);
  const bool satisfied = spins[bond.from] == spins[bond.to];
  return open ? satisfied && chance > 0 : !satisfied || chance < all_bits;
}

/// The smallest N, m, n, p and p-bar, and widths around a word, with every boundary and at
/// probabilities from 0 to 1.
inline std::vector<ChainSpec> edge_cases() {
  std::vector<ChainSpec> specs;
  for (const std::int64_t width : {1, 2, 63, 64, 65, 130}) {
    for (const std::int64_t strips : {1, 2, 257}) {
      for (const Boundary boundary : boundaries) {
        for (const double beta : {0.0, 0.5, 1e3}) {
          // An edge matters only if bonds can be open, and 257 strips are slow to check.
          if (boundary != Boundary::periodic && (beta == 0 || (strips > 2 && beta > 1))) continue;
          specs.push_back({.model = {1, 0, 1}, .size = {strips, width, boundary}, .beta = beta});
          specs.push_back({.model = {1, 0, 2}, .size = {strips, width, boundary}, .beta = beta});
          specs.push_back({.model = {width, 1, 3}, .size = {strips, 1, boundary}, .beta = beta});
        }
      }
    }
  }
  return specs;
}

}  // namespace ising_holes::sim
