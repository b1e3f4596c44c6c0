// Wolff's random bits, a few at a time.

HWY_NOINLINE void refill(RandomBuffer& buffer, Stream& stream, std::uint64_t probability) {
  buffer.words.fill(all_bits);
  thin(stream, buffer.words.data(), RandomBuffer::size, probability);
  buffer.used = 0;
}

/// The next `count` bits, in the low end of a word whose other bits are to be ignored. A buffer is
/// always asked for the same count, a power of two.
HWY_INLINE Word take_bonds(RandomBuffer& buffer, Stream& stream, std::uint64_t probability,
                           std::uint64_t count) {
  if (HWY_UNLIKELY(buffer.used == 64 * RandomBuffer::size)) refill(buffer, stream, probability);
  const Word bits = buffer.words[buffer.used / 64] >> (count == 64 ? 0 : buffer.used % 64);
  buffer.used += count;
  return bits;
}

std::int64_t random_below(RandomBuffers& random, std::int64_t limit) {
  RandomBuffer& buffer = random.plain;
  for (const auto divisor = static_cast<Word>(limit);;) {
    if (buffer.used == 64 * RandomBuffer::size) {
      random_words(random.stream, buffer.words.data(), RandomBuffer::size);
      buffer.used = 0;
    }
    const Word word = buffer.words[buffer.used / 64];
    buffer.used += 64;
    // The last multiple of the divisor is not followed by all remainders.
    const Word remainder = word % divisor;
    if (word - remainder <= -divisor) return static_cast<std::int64_t>(remainder);
  }
}
