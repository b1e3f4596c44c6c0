// The labels of one column of a band, handed down from row to row. AVX2 works on groups of eight
// sites, and has a loop of its own. The other sets repeat label_row.

#if ISING_HOLES_AVX2

/// The byte shuffles that move the labels of a group, looked up by the group's byte of a word. Each
/// word is prepared for all rows at once, which leaves the loop over the rows little but loads.
struct GroupMoves {
  /// The place of each group's shuffle in its table, in bytes.
  alignas(32) std::array<std::array<std::uint16_t, 8>, band_rows> shuffle;
  /// The runs before each group.
  std::array<Word, band_rows> runs_before;

  /// `marks` has one bit for each run. `own` are the marks in a group that count as before it.
  HWY_INLINE void prepare(const Word* HWY_RESTRICT marks, std::int64_t rows, Word own) {
    const hn::Full256<std::uint16_t> shorts;
    const hn::Full128<std::uint8_t> bytes;
    for (std::int64_t row = 0; row < rows; row += lanes) {
      const Vector words = load(marks + row);
      Vector sums = hn::ShiftLeft<8>(count_in_bytes(words));
      sums = hn::Add(sums, hn::ShiftLeft<8>(sums));
      sums = hn::Add(sums, hn::ShiftLeft<16>(sums));
      sums = hn::Add(sums, hn::ShiftLeft<32>(sums));
      hn::StoreU(hn::Add(sums, hn::And(words, hn::Set(Lanes{}, own))), Lanes{}, &runs_before[row]);
      for (std::int64_t half = row; half < row + 4; half += 2) {
        const auto two_rows = hn::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(marks + half));
        hn::Store(hn::ShiftLeft<4>(hn::PromoteTo(shorts, two_rows)), shorts, shuffle[half].data());
      }
    }
  }

  [[nodiscard]] HWY_INLINE std::size_t before(std::int64_t row, int group) const {
    return reinterpret_cast<const std::uint8_t*>(&runs_before[row])[group];
  }

  [[nodiscard]] HWY_INLINE EightLabels apply(const Shuffles& table, std::int64_t row, int group,
                                             EightLabels labels) const {
    const auto* entry = reinterpret_cast<const std::uint8_t*>(table.data()) + shuffle[row][group];
    return hn::TableLookupBytes(labels, hn::Load(hn::Full128<std::uint8_t>{}, entry));
  }
};

/// A loop over the set bits of a word ends at a place that the processor cannot predict. So this
/// many turns are always taken, and idle ones use place 64. At T_c a word of the square lattice has
/// 3.7 new labels and 1.8 joins on average, and one word in ten needs more turns.
constexpr int certain_labels = 6;
constexpr int certain_joins = 4;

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
  for (int turn = 0; turn < certain_labels; ++turn) add();
  while (HWY_UNLIKELY(rest != 0)) {
    for (int turn = 0; turn < 4; ++turn) add();
  }
}

/// Writes the labels above and below each join, in no order and even if they are equal.
HWY_INLINE void add_pairs(Word joins, const ShortLabel* above, const ShortLabel* own,
                          ShortLabel* first, ShortLabel* second) {
  do {
    for (int turn = 0; turn < certain_joins; ++turn) {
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
  GroupMoves spread;
  GroupMoves pack;
  spread.prepare(runs.starts.data(), rows, 0x0101010101010101);
  pack.prepare(runs.sources.data() + 1, rows, 0);

  // In the first row every run is fresh. Idle turns read place 64 of the rows of sites.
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
    // The next row cannot start until `of_run` has reached the cache, so its stores come first.
    EightLabels labels[8];
    HWY_UNROLL(8)
    for (int group = 0; group < 8; ++group) {
      labels[group] =
          spread.apply(spreading, row, group, load_labels(&of_run[spread.before(row, group)]));
    }
    HWY_UNROLL(8)
    for (int group = 0; group < 8; ++group) {
      store_labels(pack.apply(packing, row, group, labels[group]),
                   &of_run[1 + pack.before(row, group)]);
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
