// The bonds of a band: which are satisfied, how many, and which are open.

/// The spins of one column of a band, and the bonds that they own: to the right and down.
class ColumnBonds {
 public:
  ColumnBonds(const Strips& strips, const Band& band, std::int64_t column)
      : spins_(strips.column(column) + band.first_row),
        next_(strips.column(strips.next(column)) + band.first_row),
        inside_(&strips.inside[band.first_row]),
        above_strings_(&strips.above_strings[band.first_row]),
        last_site_(strips.width(column) - 1),
        sites_(low_bits(strips.width(column))),
        with_right_bond_(strips.with_right_bond(column)),
        short_strings_(strips.short_strings(column)) {}

  [[nodiscard]] HWY_INLINE Word spins(std::int64_t row) const { return spins_[row]; }

  /// The sites whose bond of each kind is satisfied.
  [[nodiscard]] HWY_INLINE Word horizontal(std::int64_t row) const {
    return ~(spins_[row] ^ (spins_[row] >> 1 | next_[row] << last_site_)) & with_right_bond_;
  }
  [[nodiscard]] HWY_INLINE Word strip(std::int64_t row) const {
    return ~(spins_[row] ^ spins_[row + 1]) & inside_[row] & sites_;
  }
  [[nodiscard]] HWY_INLINE Word short_string(std::int64_t row) const {
    return ~(spins_[row] ^ spins_[row + 1]) & above_strings_[row] & short_strings_;
  }

 private:
  const Word* spins_;
  const Word* next_;
  const Word* inside_;
  const Word* above_strings_;
  std::int64_t last_site_;
  Word sites_;
  Word with_right_bond_;
  Word short_strings_;
};

void find_satisfied_bonds(const ColumnBonds bonds, std::int64_t rows, Word* HWY_RESTRICT right,
                          Word* HWY_RESTRICT down) {
  for (std::int64_t row = 0; row < rows; ++row) {
    right[row] = bonds.horizontal(row);
    down[row] = bonds.strip(row) | bonds.short_string(row);
  }
}

/// Counts the bonds that a band holds, before tie_strips has added any.
BondCounts count_bonds(Band& band) {
  const Word* right = band.right.get();
  const Word* down = band.down.get();
  const std::int64_t words = band.words;
  BondCounts counts;
  for (std::int64_t i = 0; i < words;) {
    Vector horizontal = hn::Zero(Lanes{});
    Vector vertical = horizontal;
    Vector plaquettes = horizontal;
    for (const std::int64_t end = std::min<std::int64_t>(words, i + counts_in_a_byte * lanes);
         i < end; i += lanes) {
      const Vector top = load(right + i);
      const Vector left = load(down + i);
      horizontal = hn::Add(horizontal, count_in_bytes(top));
      vertical = hn::Add(vertical, count_in_bytes(left));
      plaquettes =
          hn::Add(plaquettes, count_in_bytes(hn::And(hn::And(top, load(right + i + 1)),
                                                     hn::And(left, hn::ShiftRight<1>(left)))));
    }
    counts.horizontal += sum_lanes(sum_bytes(horizontal));
    counts.vertical += sum_lanes(sum_bytes(vertical));
    counts.plaquettes += sum_lanes(sum_bytes(plaquettes));
  }
  for (const Word word : band.strings.open) counts.vertical += count_bits(word);
  counts.whole_strings = find_whole_strings(band.strings);
  return counts;
}

void draw_bonds(const Strips& strips, Band& band, const BondProbabilities& probabilities,
                Observation* observation) {
  Strings& strings = band.strings;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    find_satisfied_bonds({strips, band, column}, band.rows, &band.right[column * band.rows],
                         &band.down[column * band.rows]);
  }
  if (strings.strips > 0) find_satisfied_string_bonds(strings);
  if (observation != nullptr) observation->satisfied = count_bonds(band);
  const std::int64_t words = whole_blocks(band.words);
  thin(band.stream, band.right.get(), words, probabilities.horizontal);
  thin(band.stream, band.down.get(), words, probabilities.vertical);
  random_words(band.stream, band.coins.get(), words);
  if (strings.strips > 0) {
    thin(band.stream, strings.open.data(), std::ssize(strings.open), probabilities.vertical);
    random_words(band.stream, strings.coins.data(), std::ssize(strings.coins));
  }
  if (observation != nullptr) observation->open = count_bonds(band);
  if (strings.strips > 0) tie_strips(strips, band);
}

Measurement measure_band(const Strips& strips, const Band& band) {
  Measurement sum;
  std::int64_t up = 0;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const ColumnBonds bonds(strips, band, column);
    for (std::int64_t row = 0; row < band.rows; ++row) {
      sum.horizontal += count_bits(bonds.horizontal(row));
      sum.strip += count_bits(bonds.strip(row));
      sum.string += count_bits(bonds.short_string(row));
      up += count_bits(bonds.spins(row));
    }
  }
  sum.magnetization = 2 * up - band.rows * strips.lattice.width;
  measure_strings(strips.lattice, band.strings, sum);
  return sum;
}
