#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "model/arithmetic.hpp"

/// Words of 64 sites, and arrays of bits. Bit 0 is the first site.
namespace ising_holes::sim {

using Word = std::uint64_t;

inline constexpr Word all_bits = ~Word{0};

constexpr std::int64_t words_for(std::int64_t bits) { return divide_up(bits, 64); }

/// The lowest `count` bits, for a count from 1 to 64.
constexpr Word low_bits(std::int64_t count) { return all_bits >> (64 - count); }

/// The bits of `chosen` where the mask is set, and of `other` elsewhere.
constexpr Word select_bits(Word mask, Word chosen, Word other) {
  return (mask & chosen) | (~mask & other);
}

/// Bits `first` to `first + count - 1` of an array, for a count from 1 to 64.
inline Word read_bits(const Word* array, std::uint64_t first, std::uint64_t count) {
  const Word low = array[first / 64] >> (first % 64);
  // Where one word holds them all, this is that word again, shifted out of the result.
  const Word high = array[(first + count - 1) / 64] << 1 << (63 - first % 64);
  return (low | high) & all_bits >> (64 - count);
}

/// Sets in an array, from bit `first` on, the bits that are set in a value of `count` bits.
inline void add_bits(Word* array, std::uint64_t first, std::uint64_t count, Word value) {
  array[first / 64] |= value << (first % 64);
  array[(first + count - 1) / 64] |= value >> 1 >> (63 - first % 64);
}

/// Copies any number of bits to a place where all are clear.
inline void copy_bits(const Word* from, std::int64_t from_first, Word* to, std::int64_t to_first,
                      std::int64_t count) {
  for (std::int64_t done = 0; done < count; done += 64) {
    const std::int64_t part = count - done < 64 ? count - done : 64;
    add_bits(to, to_first + done, part, read_bits(from, from_first + done, part));
  }
}

/// Calls visit(place, count, before) for each stretch of set bits in a mask. `before` is the number
/// of set bits below it.
template <class Visit>
void for_stretches_of_bits(Word mask, Visit visit) {
  for (int before = 0; mask != 0;) {
    const int place = std::countr_zero(mask);
    const int count = std::countr_one(mask >> place);
    visit(place, count, before);
    before += count;
    mask ^= low_bits(count) << place;
  }
}

/// Copies the bits of a word at the mask's places to an array, where they follow one another from
/// bit `first` on. Those bits must be clear.
inline void add_packed_bits(Word* array, std::int64_t first, Word mask, Word word) {
  for_stretches_of_bits(mask, [&](int place, int count, int before) {
    add_bits(array, first + before, count, word >> place & low_bits(count));
  });
}

/// The word that add_packed_bits was given, with the bits outside the mask clear.
inline Word read_packed_bits(const Word* array, std::int64_t first, Word mask) {
  Word word = 0;
  for_stretches_of_bits(mask, [&](int place, int count, int before) {
    word |= read_bits(array, first + before, count) << place;
  });
  return word;
}

/// A word for each of several planes of bits.
template <int Planes>
using ByPlane = std::array<Word, Planes>;

/// A mask whose bits are packed together many times. A bit must move down by the number of clear
/// bits below it, and moves by 2^i in step i if that number has that binary digit. Bits keep their
/// order after every step, so none collide.
struct FixedMask {
  constexpr explicit FixedMask(Word mask = 0) : bits(mask) {
    for (int place = 0; place < 64; ++place) {
      if ((mask >> place & 1) == 0) continue;
      const int distance = place - count++;
      for (int i = 0; i < 6; ++i) {
        moves[i] |= Word{(distance >> i & 1) != 0} << (place - distance % (1 << i));
      }
    }
  }

  Word bits;
  int count = 0;
  std::array<Word, 6> moves{};  ///< The places of the bits that move in each step, before it.
};

/// Writes groups of bits one after another into an array.
class BitWriter {
 public:
  explicit BitWriter(Word* array) : next_(array) {}

  /// Takes a value of `count` bits, from 0 to 64.
  void append(Word value, std::int64_t count) {
    pending_ |= value << used_;
    if (used_ + count >= 64) {
      *next_++ = pending_;
      pending_ = value >> 1 >> (63 - used_);
    }
    used_ = (used_ + count) & 63;
  }

  /// Writes the unfinished word, with its other bits clear. More may be appended afterwards.
  void flush() {
    if (used_ > 0) *next_ = pending_;
  }

 private:
  Word* next_;
  Word pending_ = 0;
  std::int64_t used_ = 0;
};

/// Exchanges byte b of word w with byte w of word b, by swapping blocks of 4, 2 and 1.
inline void transpose_bytes(std::array<Word, 8>& words) {
  Word mask = 0x00000000ffffffff;
  for (int step = 4; step > 0; mask ^= mask << 4 * step, step /= 2) {
    for (int i = 0; i < 8; ++i) {
      if ((i & step) != 0) continue;
      const Word change = (words[i] >> 8 * step ^ words[i + step]) & mask;
      words[i] ^= change << 8 * step;
      words[i + step] ^= change;
    }
  }
}

}  // namespace ising_holes::sim
