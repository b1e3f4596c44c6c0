// The labels of one word of sites, from those of the word above.

/// Pairs of labels that belong to one cluster. Vectors overrun by less than one row.
struct Pairs {
  std::array<ShortLabel, 64 * (band_rows + 1)> upper;
  std::array<ShortLabel, 64 * (band_rows + 1)> lower;
};

/// How the runs of one word get their labels.
struct RowRuns {
  Word starts;   ///< The first site of each run.
  Word sources;  ///< One site in each run. The run takes the label above it, unless it is fresh.
  Word fresh;    ///< The sources that take a new label.
  Word joins;    ///< The other sites with a bond up, less those that only close a loop.
};

#if ISING_HOLES_AVX512

/// For each site, as a byte, how many of the word's bits are set at or before it.
HWY_INLINE __m512i count_up_to_sites(Word word) {
  const __m512i all = _mm512_set1_epi64(static_cast<std::int64_t>(word));
  const __m512i eighth = _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0);
  const __m512i one = _mm512_set1_epi64(1);
  const __m512i earlier =
      _mm512_sub_epi64(_mm512_sllv_epi64(one, _mm512_slli_epi64(eighth, 3)), one);
  const __m512i in_earlier_bytes = _mm512_popcnt_epi64(_mm512_and_si512(all, earlier));
  constexpr std::int64_t k = 0x0101010101010101;
  const __m512i own_byte =
      _mm512_shuffle_epi8(all, _mm512_set_epi64(7 * k, 6 * k, 5 * k, 4 * k, 3 * k, 2 * k, k, 0));
  const __m512i up_to_bit = _mm512_set1_epi64(static_cast<std::int64_t>(0xff7f3f1f0f070301));
  return _mm512_add_epi8(
      _mm512_popcnt_epi8(_mm512_and_si512(own_byte, up_to_bit)),
      _mm512_shuffle_epi8(in_earlier_bytes,
                          _mm512_set_epi64(8 * k, 0, 8 * k, 0, 8 * k, 0, 8 * k, 0)));
}

HWY_INLINE std::int64_t label_row(RowLabels& labels, const RowRuns& runs, ShortLabel next,
                                  ShortLabel* upper, ShortLabel* lower) {
  const hn::Full512<std::uint8_t> d8;
  const hn::Full512<std::uint16_t> d16;
  const __m512i source_of_run = _mm512_maskz_compress_epi8(runs.sources, hn::Iota(d8, 0).raw);
  const __m512i source =
      _mm512_permutexvar_epi8(count_up_to_sites(runs.starts & ~Word{1}), source_of_run);
  __m512i above[2];
  for (int half = 0; half < 2; ++half) {
    const auto fresh = static_cast<std::uint32_t>(runs.fresh >> 32 * half);
    above[half] = _mm512_mask_expand_epi16(_mm512_load_si512(&labels.of[32 * half]), fresh,
                                           hn::Add(hn::Iota(d16, 0), hn::Set(d16, next)).raw);
    next = static_cast<ShortLabel>(next + count_bits(fresh));
  }
  std::int64_t count = 0;
  for (int half = 0; half < 2; ++half) {
    const __m512i index = _mm512_cvtepu8_epi16(half == 0 ? _mm512_castsi512_si256(source)
                                                         : _mm512_extracti64x4_epi64(source, 1));
    const __m512i own = _mm512_permutex2var_epi16(above[0], index, above[1]);
    _mm512_store_si512(&labels.of[32 * half], own);
    const __mmask32 joins = _mm512_mask_cmpneq_epi16_mask(
        static_cast<std::uint32_t>(runs.joins >> 32 * half), own, above[half]);
    _mm512_storeu_si512(upper + count, _mm512_maskz_compress_epi16(joins, above[half]));
    _mm512_storeu_si512(lower + count, _mm512_maskz_compress_epi16(joins, own));
    count += count_bits(joins);
  }
  return count;
}

#else

HWY_INLINE std::int64_t label_row(RowLabels& labels, const RowRuns& runs, ShortLabel next,
                                  ShortLabel* upper, ShortLabel* lower) {
  RowLabels above = labels;
  for (Word rest = runs.fresh; rest != 0; rest &= rest - 1) above.of[lowest_bit(rest)] = next++;
  std::array<ShortLabel, 64> of_run;
  std::size_t run = 0;
  for (Word rest = runs.sources; rest != 0; rest &= rest - 1)
    of_run[run++] = above.of[lowest_bit(rest)];
  run = 0;
  HWY_UNROLL(64)
  for (int site = 0; site < 64; ++site) {
    run += runs.starts >> site & 1;
    labels.of[site] = of_run[run - 1];
  }
  std::int64_t count = 0;
  for (Word rest = runs.joins; rest != 0; rest &= rest - 1) {
    const int site = lowest_bit(rest);
    upper[count] = above.of[site];
    lower[count] = labels.of[site];
    count += above.of[site] != labels.of[site] ? 1 : 0;
  }
  return count;
}

#endif
