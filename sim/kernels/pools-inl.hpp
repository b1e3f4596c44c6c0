// Wolff's random bits, a few at a time.

HWY_NOINLINE void refill(Pool& pool, Stream& stream, std::uint64_t probability) {
  pool.words.fill(all_bits);
  thin(stream, pool.words.data(), Pool::size, probability);
  pool.used = 0;
}

/// The next `count` bits, in the low end of a word whose other bits are to be ignored. A pool is
/// always asked for the same count, a power of two.
HWY_INLINE Word take_bonds(Pool& pool, Stream& stream, std::uint64_t probability,
                           std::uint64_t count) {
  if (HWY_UNLIKELY(pool.used == 64 * Pool::size)) refill(pool, stream, probability);
  const Word bits = pool.words[pool.used / 64] >> (count == 64 ? 0 : pool.used % 64);
  pool.used += count;
  return bits;
}

std::int64_t random_below(Pools& pools, std::int64_t limit) {
  Pool& pool = pools.plain;
  for (const auto divisor = static_cast<Word>(limit);;) {
    if (pool.used == 64 * Pool::size) {
      random_words(pools.stream, pool.words.data(), Pool::size);
      pool.used = 0;
    }
    const Word word = pool.words[pool.used / 64];
    pool.used += 64;
    // The last multiple of the divisor is not followed by all remainders.
    const Word remainder = word % divisor;
    if (word - remainder <= -divisor) return static_cast<std::int64_t>(remainder);
  }
}
