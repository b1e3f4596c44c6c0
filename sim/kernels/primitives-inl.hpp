// Operations that take x86 an instruction or a few, each with a portable twin.

HWY_INLINE std::int64_t count_bits(Word word) {
#if defined(__x86_64__) && !ISING_HOLES_AVX512 && !ISING_HOLES_AVX2
  // Sums of pairs, then of nibbles and bytes: the compiler would call its library here.
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<std::int64_t>(
      ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
#else
  return __builtin_popcountll(word);
#endif
}

HWY_INLINE int lowest_bit(Word word) { return __builtin_ctzll(word); }

/// The bits of a word at the mask's places, packed together.
HWY_INLINE Word extract_bits(Word word, Word mask) {
#if ISING_HOLES_AVX512 || ISING_HOLES_AVX2
  return _pext_u64(word, mask);
#else
  Word packed = 0;
  for (int i = 0; mask != 0; mask &= mask - 1, ++i) packed |= (word >> lowest_bit(mask) & 1) << i;
  return packed;
#endif
}

/// The lowest bits of a word, spread out to the mask's places.
HWY_INLINE Word deposit_bits(Word packed, Word mask) {
#if ISING_HOLES_AVX512 || ISING_HOLES_AVX2
  return _pdep_u64(packed, mask);
#else
  Word word = 0;
  for (; mask != 0; mask &= mask - 1, packed >>= 1) word |= mask & -mask & -(packed & 1);
  return word;
#endif
}

/// Writes the bits of a word at the mask's places as bytes of 0 or 1. May write 64 bytes.
HWY_INLINE void extract_to_bytes(Word word, Word mask, std::uint8_t* bytes) {
#if ISING_HOLES_AVX512
  _mm512_storeu_si512(bytes, _mm512_maskz_mov_epi8(_pext_u64(word, mask), _mm512_set1_epi8(1)));
#elif ISING_HOLES_AVX2
  const Word packed = _pext_u64(word, mask);
  for (int i = 0; i < 16 || i < count_bits(mask); i += 8) {
    const Word eight = _pdep_u64(packed >> i, 0x0101010101010101);
    std::memcpy(bytes + i, &eight, 8);
  }
#else
  for (; mask != 0; mask &= mask - 1) *bytes++ = word >> lowest_bit(mask) & 1;
#endif
}

/// Reads one bit of each byte into the mask's places. May read 64 bytes.
HWY_INLINE Word deposit_from_bytes(const std::uint8_t* bytes, int bit, Word mask) {
#if ISING_HOLES_AVX512
  return _pdep_u64(_mm512_test_epi8_mask(_mm512_loadu_si512(bytes),
                                         _mm512_set1_epi8(static_cast<char>(1 << bit))),
                   mask);
#elif ISING_HOLES_AVX2
  Word packed = 0;
  for (int i = 0; i < 64; i += 32) {
    const __m256i part = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes + i));
    packed |=
        Word{static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_slli_epi16(part, 7 - bit)))}
        << i;
    if (HWY_LIKELY(count_bits(mask) <= 32)) break;
  }
  return _pdep_u64(packed, mask);
#else
  Word word = 0;
  for (; mask != 0; mask &= mask - 1) word |= mask & -mask & -(Word{*bytes++} >> bit & 1);
  return word;
#endif
}

/// Gives all the sites of each run the bit that `values` has at the run's one site in `sources`.
HWY_INLINE Word fill_runs(Word links, Word sources, Word values) {
#if ISING_HOLES_AVX512 || ISING_HOLES_AVX2
  return (links + _pdep_u64(_pext_u64(values, sources), run_starts(links))) ^ links;
#else
  Word filled = fill_to_run_ends(links, values & sources);
  // Back to the starts, in steps that double: links then joins sites that far apart.
  for (int step = 1; step < 64; step *= 2) {
    filled |= filled >> step & links;
    links &= links >> step;
  }
  return filled;
#endif
}
