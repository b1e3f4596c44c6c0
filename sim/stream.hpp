#pragma once

#include <array>
#include <boost/random/mersenne_twister.hpp>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/bits.hpp"
#include "sim/chain.hpp"

namespace ising_holes::sim {

/// Random words come in blocks of this many, whatever the width of the processor's vectors.
inline constexpr std::int64_t block_words = 8;

constexpr std::int64_t whole_blocks(std::int64_t words) {
  return divide_up(words, block_words) * block_words;
}

/// A source of random blocks: one step of eight xoshiro256++ generators side by side, or eight
/// steps of one mt19937_64. Kernels::random_words and Kernels::thin draw from it.
struct Stream {
  /// Stream number `index` of a chain, seeded from that number and the fields in identity.hpp.
  Stream(const ChainSpec& spec, std::int64_t index);

  /// A stream of xoshiro256++ that has yet to be seeded.
  Stream() = default;

  /// Seeds xoshiro256++ with outputs 32 count to 32 count + 31 of SplitMix64 from a key. Streams of
  /// different counts are independent, so one that is seeded for each sweep has no state to save.
  void seed_from(Word key, std::int64_t count);

  /// Appends the state_words words of the state.
  void save(std::vector<Word>& state) const;
  /// Takes state_words words. Throws InputError if no generator is ever in that state.
  void restore(std::span<const Word> state);

  /// Word w of generator g is at block_words w + g.
  alignas(64) std::array<Word, 4 * block_words> xoshiro{};
  /// If present, it is used instead.
  std::unique_ptr<boost::random::mt19937_64> twister;
};

constexpr std::int64_t state_words(Generator generator) {
  return generator == Generator::mt19937_64 ? boost::random::mt19937_64::state_size
                                            : 4 * block_words;
}

/// An upper bound on the memory of a stream and of its saved state.
constexpr std::int64_t stream_bytes(Generator generator) {
  return 512 + 16 * state_words(generator);
}

}  // namespace ising_holes::sim
