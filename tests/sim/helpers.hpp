#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <vector>

#include "sim/bits.hpp"
#include "sim/chain.hpp"
#include "sim/lattice.hpp"
#include "sim/reference.hpp"
#include "sim/update.hpp"
#include "tests/support/property.hpp"

namespace ising_holes::sim {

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

inline std::int64_t draw_from(const std::vector<std::int64_t>& values) {
  return values[test::draw(0, std::ssize(values) - 1)];
}

/// A chain on a lattice of up to about 30,000 spins. Widths and heights about the sizes of tiles,
/// words and bands, the smallest values, and bond probabilities of 0 and 1 are all common.
inline ChainSpec draw_spec(Algorithm algorithm) {
  ChainSpec spec{.algorithm = algorithm};
  do {
    const std::int64_t width = draw_from({1, 2, 3, 7, 8, 9, 12, 24, 63, 64, 65, 72, 128, 130, 200});
    spec.model.string_spacing = draw_from({1, 1, 2, 3, 5, 8, 9, 13, 65, width});
    spec.size.strings = divide_up(width, spec.model.string_spacing);
    spec.model.strip_width = draw_from({0, 0, 1, 2, 4, 7, 8, 300});
    spec.model.string_length = draw_from({1, 1, 1, 2, 2, 3, 4, 5, 33, 64, 65, 66, 130});
    spec.size.strips = draw_from({1, 2, 3, 8, 17, 60, 260, 520});
  } while (torus_counts(spec.model, spec.size).spins > 30'000);
  constexpr std::array couplings{1.0, 1.0, 1.0, 0.6, 2.5, 1e-30, 1e3};
  constexpr std::array betas{0.0, 0.1, 0.44, 0.44, 0.6, 1.0, 2.0, 1e3};
  spec.model.j_vertical = couplings[test::draw(0, couplings.size() - 1)];
  spec.model.j_horizontal = couplings[test::draw(0, couplings.size() - 1)];
  spec.beta = betas[test::draw(0, betas.size() - 1)];
  spec.generator = test::draw(0, 3) == 0 ? Generator::mt19937_64 : Generator::xoshiro256pp;
  spec.seed = test::draw(0, 1'000'000);
  return spec;
}

inline ChainState state_of(const ChainSpec& spec, const Update& update) {
  ChainState state;
  state.spins.resize(words_for(torus_counts(spec.model, spec.size).spins));
  update.save(state);
  return state;
}

inline reference::Spins unpack(const ChainSpec& spec, const ChainState& state) {
  reference::Spins spins(torus_counts(spec.model, spec.size).spins);
  for (std::int64_t site = 0; site < std::ssize(spins); ++site) {
    spins[site] = bit(state.spins.data(), site) ? 1 : -1;
  }
  return spins;
}

/// Turns down none, a few or half of the spins of a new chain, and returns them all.
inline reference::Spins scramble(const ChainSpec& spec, Update& update) {
  std::mt19937_64 random(spec.seed);
  ChainState state = state_of(spec, update);
  const Word down_in_16 = std::array<Word, 3>{0, 1, 8}[random() % 3];
  for (Word& word : state.spins) {
    for (int i = 0; i < 64; ++i) word &= ~((random() % 16 < down_in_16 ? Word{1} : 0) << i);
  }
  update.restore(state);
  return unpack(spec, state);
}

}  // namespace ising_holes::sim
