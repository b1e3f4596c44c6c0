// Counting bits in vectors. Counts gather in bytes, and are widened only before one could overflow.

/// The set bits in each byte.
HWY_INLINE Vector count_in_bytes(Vector words) {
#if HWY_TARGET == HWY_SCALAR
  const auto each_byte = [](Word byte) { return hn::Set(Lanes{}, byte * 0x0101010101010101); };
  words = hn::Sub(words, hn::And(hn::ShiftRight<1>(words), each_byte(0x55)));
  words =
      hn::Add(hn::And(words, each_byte(0x33)), hn::And(hn::ShiftRight<2>(words), each_byte(0x33)));
  return hn::And(hn::Add(words, hn::ShiftRight<4>(words)), each_byte(0x0f));
#else
  return hn::BitCast(
      Lanes{}, hn::PopulationCount(hn::BitCast(hn::Repartition<std::uint8_t, Lanes>{}, words)));
#endif
}

/// A byte can hold the sum of 31 results of count_in_bytes. This is where a batch of that many
/// vectors ends, if it starts at word `first` of `count`.
HWY_INLINE std::int64_t end_of_batch(std::int64_t first, std::int64_t count) {
  return std::min<std::int64_t>(count, first + 255 / 8 * lanes);
}

/// The sum of the eight bytes of each word.
HWY_INLINE Vector sum_bytes(Vector bytes) {
#if HWY_TARGET == HWY_SCALAR
  const Word word = hn::GetLane(bytes);
  const Word pairs = (word & 0x00ff00ff00ff00ff) + (word >> 8 & 0x00ff00ff00ff00ff);
  return hn::Set(Lanes{}, pairs * 0x0001000100010001 >> 48);
#else
  return hn::SumsOf8(hn::BitCast(hn::Repartition<std::uint8_t, Lanes>{}, bytes));
#endif
}

HWY_INLINE std::int64_t sum_lanes(Vector words) {
  return static_cast<std::int64_t>(hn::GetLane(hn::SumOfLanes(Lanes{}, words)));
}

HWY_INLINE Vector load(const Word* words) { return hn::LoadU(Lanes{}, words); }

/// One bit for each of up to eight lanes.
template <class Tag>
HWY_INLINE Word mask_bits(Tag tag, hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(tag, mask, bits.data());
  return bits[0];
}

/// The highest bit of each lane.
HWY_INLINE Word sign_bits(Vector words) {
  const hn::RebindToSigned<Lanes> tag;
  return mask_bits(tag, hn::Lt(hn::BitCast(tag, words), hn::Zero(tag)));
}

/// All bits in the first `count` lanes, and none in the others.
HWY_INLINE Vector first_lanes(std::int64_t count) {
  static constexpr std::array<Word, 2 * block_words> masks{all_bits, all_bits, all_bits, all_bits,
                                                           all_bits, all_bits, all_bits, all_bits};
  return load(&masks[block_words - std::min(count, block_words)]);
}

/// Sums the set bits of vectors, and widens the counts of bytes only when it is told to.
class BitCounter {
 public:
  HWY_INLINE BitCounter() : bytes_(hn::Zero(Lanes{})), sum_(bytes_) {}

  HWY_INLINE void add(Vector words) { bytes_ = hn::Add(bytes_, count_in_bytes(words)); }
  /// Must follow each batch of additions.
  HWY_INLINE void widen() {
    sum_ = hn::Add(sum_, sum_bytes(bytes_));
    bytes_ = hn::Zero(Lanes{});
  }
  [[nodiscard]] HWY_INLINE std::int64_t total() const { return sum_lanes(sum_); }

 private:
  Vector bytes_;
  Vector sum_;
};
