// The clusters of a band, one column of words at a time. Runs end with their word, so a column has
// few enough labels to count in 16 bits and to stay in the nearest cache.

template <class T>
using ByRow = std::array<T, band_rows>;

/// RowRuns for a whole column.
struct ColumnRuns {
  alignas(64) ByRow<Word> starts;
  ByRow<Word> sources;
  ByRow<Word> joins;
};

/// The labels of the first and the last site in each word of a column.
struct ColumnSides {
  ByRow<ShortLabel> left;
  ByRow<ShortLabel> right;
};

/// Sorts the runs of a column. A run with no bond up is the start of a cluster or of a branch, and
/// takes a new label, unless it has no other bond either. Each run's coin moves to its last site.
void classify_runs(const Strips& strips, Band& band, std::int64_t column, ColumnRuns& runs) {
  const std::int64_t rows = band.rows;
  const Word* HWY_RESTRICT right = &band.right[column * rows];
  const Word* HWY_RESTRICT down = &band.down[column * rows];
  const Word* HWY_RESTRICT before = &band.right[strips.previous(column) * rows];
  const std::int64_t last_before = strips.width(strips.previous(column)) - 1;
  Word* HWY_RESTRICT fresh = &band.fresh[column * rows];
  const Word sites = low_bits(strips.width(column));
  const Word inner = sites >> 1;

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
}

/// The coin of each run's first site, at its last site.
HWY_INLINE Word coins_at_run_ends(Word links, Word coins) {
  return ends_of_marked_runs(links, coins & run_starts(links));
}

/// Gives each new label of a column its coin, and counts them.
std::int64_t give_labels_coins(const Strips& strips, Band& band, std::int64_t column) {
  const Word inner = low_bits(strips.width(column)) >> 1;
  const Word* right = band.right.get();
  const Word* coins = band.coins.get();
  const Word* fresh = band.fresh.get();
  std::uint8_t* label_spin = &band.label_spin[band.labels];
  std::int64_t count = 0;
  for (std::int64_t i = column * band.rows, end = i + band.rows; i < end; ++i) {
    extract_to_bytes(coins_at_run_ends(right[i] & inner, coins[i]), fresh[i], label_spin + count);
    count += count_bits(fresh[i]);
  }
  return count;
}

/// Hands labels down a column, and returns the number of pairs that meet on the way.
HWY_NOINLINE std::int64_t label_column(const Strips& strips, Band& band, std::int64_t column,
                                       const ColumnRuns& runs, ColumnSides& sides, Pairs& pairs) {
  const std::int64_t rows = band.rows;
  const Word* fresh = &band.fresh[column * rows];
  const std::int64_t last_site = strips.width(column) - 1;
  ColumnEdges& edges = band.edges[column];
  RowLabels labels{};
  std::int64_t next = 0;
  std::int64_t count = 0;
  for (std::int64_t row = 0; row < rows; ++row) {
    count += label_row(labels, {runs.starts[row], runs.sources[row], fresh[row], runs.joins[row]},
                       static_cast<ShortLabel>(next), &pairs.low[count], &pairs.high[count]);
    next += count_bits(fresh[row]);
    sides.left[row] = labels.of[0];
    sides.right[row] = labels.of[last_site];
    if (row == 0) std::copy_n(labels.of.data(), 64, edges.top.labels.data());
  }
  std::copy_n(labels.of.data(), 64, edges.bottom.labels.data());
  edges.first_label = band.labels;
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
  ByRow<std::uint16_t> open_rows;
  std::size_t open = 0;
  for (std::int64_t row = 0; row < band.rows; ++row) {
    open_rows[open] = static_cast<std::uint16_t>(row);
    open += right[row] >> last_site;
  }
  DistinctPairs<band_rows> pairs;
  for (std::size_t i = 0; i < open; ++i)
    pairs.add(from_parent[from[open_rows[i]]], to_parent[to[open_rows[i]]]);
  for (std::size_t i = 0; i < pairs.size(); ++i) unite(parent, pairs.first(i), pairs.second(i));
}

/// Takes the labels of an edge most of the way to their roots, which spares the seams, where
/// threads cannot help, from doing so.
HWY_INLINE void approach_roots(const Label* parent, Label first, std::int64_t width, Edge& edge) {
  for (std::int64_t site = 0; site < width; ++site) {
    edge.labels[site] = parent[parent[parent[first + edge.labels[site]]]];
  }
}

HWY_NOINLINE void finish_edges(const Strips& strips, Band& band, std::int64_t column) {
  ColumnEdges& edges = band.edges[column];
  const Word inner = low_bits(strips.width(column)) >> 1;
  const std::int64_t last = (column + 1) * band.rows - 1;
  approach_roots(band.parent.get(), edges.first_label, strips.width(column), edges.top);
  approach_roots(band.parent.get(), edges.first_label, strips.width(column), edges.bottom);
  edges.top.links = band.right[column * band.rows] & inner;
  edges.bottom.links = band.right[last] & inner;
  edges.down = band.down[last];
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
    const std::int64_t labels = give_labels_coins(strips, band, column);
    add_forest(band, labels, pairs, label_column(strips, band, column, runs, own, pairs));
    if (before != nullptr) join_columns(strips, band, column - 1, before->right, own.left);
    if (column + 1 == strips.columns) join_columns(strips, band, column, own.right, sides[2].left);
    before = &own;
  }
  for (std::int64_t column = 0; column < strips.columns; ++column)
    finish_edges(strips, band, column);
}
