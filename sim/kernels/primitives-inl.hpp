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
HWY_INLINE Word extract_bits(Word word, const FixedMask& mask) {
#if ISING_HOLES_DEPOSITS
  return _pext_u64(word, mask.bits);
#else
  word &= mask.bits;
  for (int i = 0; i < 6; ++i) word = (word & ~mask.moves[i]) | (word & mask.moves[i]) >> (1 << i);
  return word;
#endif
}

/// The lowest bits of a word, spread out to the mask's places.
HWY_INLINE Word deposit_bits(Word packed, const FixedMask& mask) {
#if ISING_HOLES_DEPOSITS
  return _pdep_u64(packed, mask.bits);
#else
  for (int i = 5; i >= 0; --i) packed = select_bits(mask.moves[i], packed << (1 << i), packed);
  return packed & mask.bits;
#endif
}

/// Writes the bits of a word at the mask's places as bytes of 0 or 1. May write 64 bytes.
HWY_INLINE void extract_to_bytes(Word word, Word mask, std::uint8_t* bytes) {
#if ISING_HOLES_AVX512
  _mm512_storeu_si512(bytes, _mm512_maskz_mov_epi8(_pext_u64(word, mask), _mm512_set1_epi8(1)));
#elif ISING_HOLES_DEPOSITS
  const Word packed = _pext_u64(word, mask);
  const auto write_eight = [&](int first) HWY_ATTR {
    const Word eight = _pdep_u64(packed >> first, 0x0101010101010101);
    std::memcpy(bytes + first, &eight, 8);
  };
  write_eight(0);
  write_eight(8);
  if (HWY_LIKELY(count_bits(mask) <= 16)) return;
  for (int first = 16; first < 64; first += 8) write_eight(first);
#else
  do {
    for (int i = 0; i < 4; ++i, mask &= mask - 1) *bytes++ = (word & mask & -mask) != 0 ? 1 : 0;
  } while (mask != 0);
#endif
}

/// Bit p of each byte goes to the mask's next place in plane p. May read 64 bytes.
template <int Planes>
HWY_INLINE ByPlane<Planes> deposit_from_bytes(const std::uint8_t* bytes, Word mask) {
  ByPlane<Planes> words{};
#if ISING_HOLES_DEPOSITS
  for (int i = 0; i < 64; i += 32) {
    const __m256i part = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes + i));
    for (int plane = 0; plane < Planes; ++plane) {
      words[plane] |=
          Word{static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_slli_epi16(part, 7 - plane)))}
          << i;
    }
    if (HWY_LIKELY(count_bits(mask) <= 32)) break;
  }
  for (Word& word : words) word = _pdep_u64(word, mask);
#else
  static constexpr auto bits_of_byte = [] {
    std::array<ByPlane<Planes>, 1 << Planes> table{};
    for (Word byte = 0; byte < table.size(); ++byte) {
      for (int plane = 0; plane < Planes; ++plane) table[byte][plane] = -(byte >> plane & 1);
    }
    return table;
  }();
  // Iterations come in fours, so that the end of the loop is easier to predict.
  do {
    for (int i = 0; i < 4; ++i, mask &= mask - 1) {
      const ByPlane<Planes>& bits = bits_of_byte[*bytes++ % bits_of_byte.size()];
      for (int plane = 0; plane < Planes; ++plane) words[plane] |= mask & -mask & bits[plane];
    }
  } while (mask != 0);
#endif
  return words;
}

/// Gives all the sites of each run the bit that a plane has at the run's one site in `sources`.
template <int Planes>
HWY_INLINE ByPlane<Planes> fill_runs(Word links, Word sources, ByPlane<Planes> planes) {
#if ISING_HOLES_DEPOSITS
  for (Word& word : planes)
    word = (links + _pdep_u64(_pext_u64(word, sources), run_starts(links))) ^ links;
#else
  for (Word& word : planes) word = fill_to_run_ends(links, word & sources);
  // Back to the starts, in steps that double. `back` has the sites whose source is at least a step
  // further on. After three steps there are seldom any.
  Word back = links & ~fill_to_run_ends(links, sources);
  HWY_UNROLL(6)
  for (int step = 1; step < 64; step *= 2) {
    if (step == 8 && HWY_LIKELY(back == 0)) break;
    for (Word& word : planes) word |= word >> step & back;
    back &= back >> step;
  }
#endif
  return planes;
}
