// The labels of one word of sites, from those of the word above. label_row replaces the labels of a
// word by those of the word below, counting new ones from `next`. It writes the pairs of different
// labels that meet at runs.joins, and returns their number.

#if ISING_HOLES_AVX512

/// Vectors of bytes hold the sites in the order 0, 32, 1, 33 and so on, so that they also serve as
/// two vectors of 16-bit indices.
template <class Value>
constexpr std::array<std::uint8_t, 64> by_site(Value value) {
  std::array<std::uint8_t, 64> bytes{};
  for (int i = 0; i < 64; ++i) bytes[i] = static_cast<std::uint8_t>(value(i / 2 + i % 2 * 32));
  return bytes;
}
constexpr auto byte_of_site = by_site([](int site) { return site / 8; });
constexpr auto bits_up_to_site = by_site([](int site) { return (2 << site % 8) - 1; });

/// For each site, the number of its run, from 0: the later starts in its own byte up to it, and
/// those in earlier bytes, which one multiplication sums.
HWY_INLINE __m512i run_of_sites(Word starts) {
  const __m512i all = _mm512_set1_epi64(static_cast<std::int64_t>(starts & ~Word{1}));
  const __m512i byte = _mm512_loadu_si512(byte_of_site.data());
  const __m512i own =
      _mm512_and_si512(_mm512_shuffle_epi8(all, byte), _mm512_loadu_si512(bits_up_to_site.data()));
  const Word in_bytes = _mm_cvtsi128_si64(_mm_popcnt_epi8(_mm512_castsi512_si128(all)));
  const __m512i earlier =
      _mm512_set1_epi64(static_cast<std::int64_t>(in_bytes * 0x0101010101010100));
  return _mm512_add_epi8(_mm512_popcnt_epi8(own), _mm512_shuffle_epi8(earlier, byte));
}

/// The numbers of the marked sites, packed into the lowest bytes. The other bytes are not cleared,
/// since on AMD's processors the zero-masking form has a false dependency on its destination.
HWY_INLINE __m512i marked_sites(Word marks) {
  const __m512i sites = hn::Iota(hn::Full512<std::uint8_t>{}, 0).raw;
  return _mm512_mask_compress_epi8(sites, marks, sites);
}

/// Finds each site's source, puts the new labels among those above, and permutes them.
HWY_INLINE std::int64_t label_row(RowLabels& labels, const RowRuns& runs, ShortLabel next,
                                  ShortLabel* low, ShortLabel* high) {
  const hn::Full512<ShortLabel> shorts;
  const __m512i source =
      _mm512_permutexvar_epi8(run_of_sites(runs.starts), marked_sites(runs.sources));
  __m512i above[2];
  for (int half = 0; half < 2; ++half) {
    const auto fresh = static_cast<std::uint32_t>(runs.fresh >> 32 * half);
    above[half] = _mm512_mask_expand_epi16(_mm512_load_si512(&labels.of[32 * half]), fresh,
                                           hn::Add(hn::Iota(shorts, 0), hn::Set(shorts, next)).raw);
    next = static_cast<ShortLabel>(next + count_bits(fresh));
  }
  __m512i own[2];
  Word differ = 0;
  for (int half = 0; half < 2; ++half) {
    const __m512i index = half == 0 ? source : _mm512_srli_epi16(source, 8);
    own[half] = _mm512_permutex2var_epi16(above[0], index, above[1]);
    _mm512_store_si512(&labels.of[32 * half], own[half]);
    differ |= Word{_mm512_cmpneq_epi16_mask(own[half], above[half])} << 32 * half;
  }
  const auto write_pairs = [&](__m256i sites, std::int64_t place) HWY_ATTR {
    const __m512i index = _mm512_cvtepu8_epi16(sites);
    const __m512i upper = _mm512_permutex2var_epi16(above[0], index, above[1]);
    const __m512i lower = _mm512_permutex2var_epi16(own[0], index, own[1]);
    _mm512_storeu_si512(low + place, _mm512_min_epu16(upper, lower));
    _mm512_storeu_si512(high + place, _mm512_max_epu16(upper, lower));
  };
  const __m512i joins = marked_sites(runs.joins & differ);
  const std::int64_t count = count_bits(runs.joins & differ);
  write_pairs(_mm512_castsi512_si256(joins), 0);
  if (HWY_UNLIKELY(count > 32)) write_pairs(_mm512_extracti64x4_epi64(joins, 1), 32);
  return count;
}

#elif !ISING_HOLES_AVX2

/// Collects the label of each run from its source, and hands it to the run's sites.
HWY_INLINE void spread_labels(const RowLabels& above, const RowRuns& runs, RowLabels& labels) {
  RunLabels of_run;
  std::size_t run = 0;
  for (Word rest = runs.sources; rest != 0; rest &= rest - 1)
    of_run[++run] = above.of[lowest_bit(rest)];
  run = 0;
  HWY_UNROLL(64)
  for (int site = 0; site < 64; ++site) {
    run += runs.starts >> site & 1;
    labels.of[site] = of_run[run];
  }
}

HWY_INLINE std::int64_t label_row(RowLabels& labels, const RowRuns& runs, ShortLabel next,
                                  ShortLabel* low, ShortLabel* high) {
  RowLabels above = labels;
  for (Word rest = runs.fresh; rest != 0; rest &= rest - 1) above.of[lowest_bit(rest)] = next++;
  spread_labels(above, runs, labels);
  std::int64_t count = 0;
  for (Word rest = runs.joins; rest != 0; rest &= rest - 1) {
    const Label a = above.of[lowest_bit(rest)];
    const Label b = labels.of[lowest_bit(rest)];
    const Label lower = std::min(a, b);
    low[count] = static_cast<ShortLabel>(lower);
    high[count] = static_cast<ShortLabel>(a ^ b ^ lower);
    count += a != b ? 1 : 0;
  }
  return count;
}

#endif
