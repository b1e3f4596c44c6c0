// The labels of one column of a band, handed down from row to row. AVX2 works on groups of eight
// sites, and has a loop of its own. The other sets repeat label_row.

#if ISING_HOLES_AVX2

/// Shuffles the labels of a group by the table's entry for the group's byte of `marks`.
HWY_INLINE EightLabels shuffle_group(const Shuffles& table, Word marks, int group,
                                     EightLabels labels) {
  // An entry has 16 bytes, so one rotation and one mask give its place.
  const auto* entry = reinterpret_cast<const std::uint8_t*>(table.data()) +
                      (std::rotr(marks, 8 * group - 4) & 0xff0);
  return hn::TableLookupBytes(labels, hn::Load(hn::Full128<std::uint8_t>{}, entry));
}

/// The processor cannot predict where a loop over the set bits of a word ends, and a wrong guess
/// costs more than a few idle iterations. So this many are always made, and the idle ones use
/// place 64. At T_c a word of the square lattice has 3.7 new labels and 1.8 joins on average. One
/// iteration more or less changed the time of the loop by up to 3%.
constexpr int unconditional_label_iterations = 6;
constexpr int unconditional_join_iterations = 3;

/// Numbers the fresh runs from `next` on.
HWY_INLINE void add_fresh_labels(Word fresh, Word sources, std::int64_t next, RunLabels& of_run) {
#if ISING_HOLES_DEPOSITS
  Word rest = _pext_u64(fresh, sources);
  const auto add = [&]() HWY_ATTR {
    of_run[1 + _tzcnt_u64(rest)] = static_cast<ShortLabel>(next++);
    rest = _blsr_u64(rest);
  };
#else
  Word rest = fresh;
  const auto add = [&]() HWY_ATTR {
    of_run[1 + count_bits(sources & ~rest & (rest - 1))] = static_cast<ShortLabel>(next++);
    rest = _blsr_u64(rest);
  };
#endif
  for (int i = 0; i < unconditional_label_iterations; ++i) add();
  while (HWY_UNLIKELY(rest != 0)) {
    for (int i = 0; i < 4; ++i) add();
  }
}

/// Writes the labels above and below each join, in no order and even if they are equal.
HWY_INLINE void add_pairs(Word joins, const ShortLabel* above, const ShortLabel* own,
                          ShortLabel* first, ShortLabel* second) {
  do {
    for (int i = 0; i < unconditional_join_iterations; ++i) {
      const Word site = _tzcnt_u64(joins);
      joins = _blsr_u64(joins);
      *first++ = above[site];
      *second++ = own[site];
    }
  } while (HWY_UNLIKELY(joins != 0));
}

/// Hands labels down a column, and returns the number of pairs that meet on the way. The labels of
/// a row's runs are spread to its sites, and those at the next row's sources are packed again.
HWY_NOINLINE std::int64_t label_column(const ColumnRuns& runs, ColumnEdges& edges,
                                       ColumnSides& sides, Pairs& pairs) {
  const std::int64_t rows = runs.rows;
  const std::int64_t last_site = runs.last_site;
  // In the first row every run is fresh. Idle iterations read place 64 of the rows of sites.
  alignas(64) RunLabels of_run;
  std::iota(of_run.begin(), of_run.end(), ShortLabel{0xffff});
  alignas(64) std::array<RunLabels, 2> of_sites;
  of_sites[0][64] = of_sites[1][64] = 0;
  const Word* fresh_runs = runs.fresh;
  std::int64_t next = count_bits(fresh_runs[0]);
  std::int64_t count = 0;
  for (std::int64_t row = 0; row < rows; ++row) {
    ShortLabel* own = of_sites[row & 1].data();
    const Word fresh = row + 1 < rows ? fresh_runs[row + 1] : 0;
    const Word sources = runs.sources[row + 1];
    const Word joins = runs.joins[row];
    const Word starts = runs.starts[row];
    EightLabels labels[8];
    HWY_UNROLL(8)
    for (int group = 0; group < 8; ++group) {
      const std::int64_t first_run = group == 0 ? 1 : count_bits(starts << (63 - 8 * group));
      labels[group] = shuffle_group(spreading, starts, group, load_labels(&of_run[first_run]));
    }
    HWY_UNROLL(8)
    for (int group = 0; group < 8; ++group) {
      const std::int64_t before = group == 0 ? 0 : count_bits(sources << (64 - 8 * group));
      store_labels(shuffle_group(packing, sources, group, labels[group]), &of_run[1 + before]);
    }
    add_fresh_labels(fresh, sources, next, of_run);
    for (int group = 0; group < 8; ++group) store_labels(labels[group], own + 8 * group);
    next += count_bits(fresh);
    add_pairs(joins, of_sites[~row & 1].data(), own, &pairs.low[count], &pairs.high[count]);
    count += count_bits(joins);
    sides.left[row] = own[0];
    sides.right[row] = own[last_site];
    if (HWY_UNLIKELY(row == 0)) std::copy_n(own, 64, edges.top.data());
  }
  std::copy_n(of_sites[~rows & 1].data(), 64, edges.bottom.data());
  return keep_different(pairs, count);
}

#else

/// Hands labels down a column, and returns the number of pairs that meet on the way.
HWY_NOINLINE std::int64_t label_column(const ColumnRuns& runs, ColumnEdges& edges,
                                       ColumnSides& sides, Pairs& pairs) {
  const std::int64_t rows = runs.rows;
  const std::int64_t last_site = runs.last_site;
  const Word* fresh = runs.fresh;
  RowLabels labels{};
  std::int64_t next = 0;
  std::int64_t count = 0;
  for (std::int64_t row = 0; row < rows; ++row) {
    count += label_row(labels, {runs.starts[row], runs.sources[row], fresh[row], runs.joins[row]},
                       static_cast<ShortLabel>(next), &pairs.low[count], &pairs.high[count]);
    next += count_bits(fresh[row]);
    sides.left[row] = labels.of[0];
    sides.right[row] = labels.of[last_site];
    if (row == 0) edges.top = labels.of;
  }
  edges.bottom = labels.of;
  return count;
}

#endif
