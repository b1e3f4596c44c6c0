// The clusters of a band, one column of words at a time. Runs end with their word, so a column has
// few enough labels to count in 16 bits and to stay in the nearest cache.

/// Adds the links that the row below implies, which merges runs before they get labels. At T_c two
/// rounds cut the new labels of a word from 6.1 to 3.7 and its joins from 5.7 to 1.8. A third would
/// save only 0.1 of each. With fewer than eight rows, the loops cost more than they save.
void add_implied_links(Word* HWY_RESTRICT right, const Word* HWY_RESTRICT down, std::int64_t rows,
                       Word inner) {
  for (int round = 0; round < 2 && rows >= 8; ++round) {
    for (std::int64_t row = 0; row + 1 < rows; ++row) {
      right[row] |= implied_links(right[row], right[row + 1] & inner, down[row]);
    }
  }
}

/// Sorts the runs of a column. A run with no bond up is the start of a cluster or of a branch, and
/// takes a new label, unless it has no other bond either. Each run's coin moves to its last site.
void classify_runs(const Strips& strips, Band& band, std::int64_t column, ColumnRuns& runs) {
  const std::int64_t rows = band.rows;
  const Word sites = low_bits(strips.width(column));
  const Word inner = sites >> 1;
  add_implied_links(&band.right[column * rows], &band.down[column * rows], rows, inner);
  const Word* HWY_RESTRICT right = &band.right[column * rows];
  const Word* HWY_RESTRICT down = &band.down[column * rows];
  const Word* HWY_RESTRICT before = &band.right[strips.previous(column) * rows];
  const std::int64_t last_before = strips.width(strips.previous(column)) - 1;
  Word* HWY_RESTRICT fresh = &band.fresh[column * rows];
  Word* HWY_RESTRICT coins = &band.coins[column * rows];
  runs.rows = rows;
  runs.last_site = strips.width(column) - 1;
  runs.fresh = fresh;

  // The bonds above the first row are another band's, so any run there may have one.
  runs.starts[0] = run_starts(right[0] & inner);
  runs.sources[0] = run_ends(right[0] & inner);
  runs.joins[0] = 0;
  fresh[0] = runs.sources[0] & sites;
  for (std::int64_t row = 1; row < rows; ++row) {
    const Word links = right[row] & inner;
    const Word up = down[row - 1];
    const Word sources = first_mark_or_end(links, up);
    const Word leaving = down[row] | (right[row] & ~inner) | before[row] >> last_before;
    runs.starts[row] = run_starts(links);
    runs.sources[row] = sources;
    runs.joins[row] = without_loops(right[row - 1], links, up) & ~sources;
    fresh[row] = sources & ~up & ends_of_marked_runs(links, leaving);
  }
  runs.sources[rows] = 0;
  for (std::int64_t row = 0; row < rows; ++row) {
    const Word links = right[row] & inner;
    coins[row] = ends_of_marked_runs(links, coins[row] & run_starts(links)) & sites;
  }
}

/// Gives each new label of a column its coin, and counts them.
std::int64_t give_labels_coins(Band& band, std::int64_t column) {
  const Word* coins = band.coins.get();
  const Word* fresh = band.fresh.get();
  std::uint8_t* label_spin = &band.label_spin[band.labels];
  std::int64_t count = 0;
  for (std::int64_t i = column * band.rows, end = i + band.rows; i < end; ++i) {
    const Word labelled = fresh[i];
    extract_to_bytes(coins[i], labelled, label_spin + count);
    count += count_bits(labelled);
  }
  return count;
}

/// Adds the forest of a column to that of its band.
void add_forest(Band& band, std::int64_t labels, Pairs& pairs, std::int64_t count) {
  const Label first = band.labels;
  Label* parent = &band.parent[first];
  grow_forest(parent, labels, pairs, count);
  for (std::int64_t i = 0; i < labels; ++i) parent[i] += first;
  band.labels += static_cast<Label>(labels);
}

/// Follows the open bonds from the last sites of a column to the first sites of the next.
HWY_NOINLINE void join_columns(const Strips& strips, Band& band, std::int64_t column,
                               const ByRow<ShortLabel>& from, const ByRow<ShortLabel>& to) {
  const Word* right = &band.right[column * band.rows];
  const std::int64_t last_site = strips.width(column) - 1;
  Label* parent = band.parent.get();
  const Label* from_parent = parent + band.edges[column].first_label;
  const Label* to_parent = parent + band.edges[strips.next(column)].first_label;
  DistinctPairs<band_rows> pairs;
  for (std::int64_t first = 0; first < band.rows; first += 64) {
    Word open = 0;
    const std::int64_t count = std::min<std::int64_t>(band.rows - first, 64);
    for (std::int64_t i = 0; i < count; i += lanes) {
      const Vector in_sign =
          hn::ShiftLeftSame(load(right + first + i), static_cast<int>(63 - last_site));
      open |= sign_bits(in_sign) << i;
    }
    open &= low_bits(count);
    for (; open != 0; open &= open - 1) {
      pairs.add(from_parent[from[first + lowest_bit(open)]],
                to_parent[to[first + lowest_bit(open)]]);
    }
  }
  for (std::size_t i = 0; i < pairs.size(); ++i) unite(parent, pairs.first(i), pairs.second(i));
}

/// Follows the open bonds from the last row to the first, where one band is the whole lattice.
HWY_NOINLINE void join_own_edges(Band& band, std::int64_t column) {
  const ColumnEdges& edges = band.edges[column];
  Label* parent = band.parent.get();
  const Label* own_parent = parent + edges.first_label;
  DistinctPairs<64> pairs;
  for (Word rest = bonds_across(band, band, column); rest != 0; rest &= rest - 1) {
    pairs.add(own_parent[edges.bottom[lowest_bit(rest)]], own_parent[edges.top[lowest_bit(rest)]]);
  }
  for (std::size_t i = 0; i < pairs.size(); ++i) unite(parent, pairs.first(i), pairs.second(i));
}

void label_clusters(const Strips& strips, Band& band) {
  ColumnRuns runs;
  Pairs pairs;
  std::array<ColumnSides, 3> sides;  // Of the first column, and of the last two in turn.
  const ColumnSides* before = nullptr;
  band.labels = 0;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    ColumnSides& own = sides[column == 0 ? 2 : column % 2];
    classify_runs(strips, band, column, runs);
    const std::int64_t labels = give_labels_coins(band, column);
    band.edges[column].first_label = band.labels;
    add_forest(band, labels, pairs, label_column(runs, band.edges[column], own, pairs));
    if (before != nullptr) join_columns(strips, band, column - 1, before->right, own.left);
    if (column + 1 == strips.columns) join_columns(strips, band, column, own.right, sides[2].left);
    before = &own;
  }
  if (band.rows < strips.rows) return;
  for (std::int64_t column = 0; column < strips.columns; ++column) join_own_edges(band, column);
}
