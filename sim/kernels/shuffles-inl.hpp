// AVX2 moves 16-bit labels eight at a time, by byte shuffles that it looks up in two tables.

#if ISING_HOLES_AVX2

/// Eight labels, as their bytes.
using EightLabels = hn::Vec128<std::uint8_t>;

HWY_INLINE EightLabels load_labels(const ShortLabel* from) {
  return hn::LoadU(hn::Full128<std::uint8_t>{}, reinterpret_cast<const std::uint8_t*>(from));
}
HWY_INLINE void store_labels(EightLabels labels, ShortLabel* to) {
  hn::StoreU(labels, hn::Full128<std::uint8_t>{}, reinterpret_cast<std::uint8_t*>(to));
}

/// A shuffle of eight labels for each byte of marks. An entry names the two bytes of a label.
using Shuffles = std::array<std::array<std::uint16_t, 8>, 256>;
constexpr std::uint16_t bytes_of(int label) {
  return static_cast<std::uint16_t>(0x0100 + 0x0202 * label);
}

/// Packs the marked labels together.
alignas(16) constexpr Shuffles packing = [] {
  Shuffles table{};
  for (unsigned marks = 0; marks < 256; ++marks) {
    for (unsigned rest = marks, i = 0; rest != 0; rest &= rest - 1)
      table[marks][i++] = bytes_of(std::countr_zero(rest));
  }
  return table;
}();

/// Repeats the first label, and moves on to the next at each later mark.
alignas(16) constexpr Shuffles spreading = [] {
  Shuffles table{};
  for (unsigned marks = 0; marks < 256; ++marks) {
    for (int site = 0; site < 8; ++site)
      table[marks][site] = bytes_of(std::popcount(marks & ((2U << site) - 2)));
  }
  return table;
}();

/// Puts the lower label of each pair first, drops the pairs of equal labels, and returns the number
/// that are left.
HWY_INLINE std::int64_t keep_different(Pairs& pairs, std::int64_t count) {
  const hn::Full128<ShortLabel> eight;
  std::int64_t kept = 0;
  std::fill_n(&pairs.low[count], 8, 0);
  std::fill_n(&pairs.high[count], 8, 0);
  for (std::int64_t i = 0; i < count; i += 8) {
    const auto a = hn::LoadU(eight, &pairs.low[i]);
    const auto b = hn::LoadU(eight, &pairs.high[i]);
    const Word differ = mask_bits(eight, hn::Ne(a, b));
    const auto shuffle = hn::Load(eight, packing[differ].data());
    hn::StoreU(hn::TableLookupBytes(hn::Min(a, b), shuffle), eight, &pairs.low[kept]);
    hn::StoreU(hn::TableLookupBytes(hn::Max(a, b), shuffle), eight, &pairs.high[kept]);
    kept += count_bits(differ);
  }
  return kept;
}

#endif
