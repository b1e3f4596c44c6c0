// The bonds of a band: which are satisfied, how many, and which are open.

/// Finds the satisfied bonds that the sites of one column own: to the right, and down. Below a
/// strip these are the strings of a single bond.
void find_satisfied_bonds(const Strips& strips, Band& band, std::int64_t column) {
  const std::int64_t rows = band.rows;
  const Word* HWY_RESTRICT spins = strips.column(column) + band.first_row;
  const Word* HWY_RESTRICT next = strips.column(strips.next(column)) + band.first_row;
  const Word* HWY_RESTRICT inside = &strips.inside[band.first_row];
  const Word* HWY_RESTRICT above_strings = &strips.above_strings[band.first_row];
  Word* HWY_RESTRICT right = &band.right[column * rows];
  Word* HWY_RESTRICT down = &band.down[column * rows];
  const std::int64_t last_site = strips.width(column) - 1;
  const Word sites = low_bits(strips.width(column));
  const Word with_right_bond = strips.with_right_bond(column);
  const Word short_strings = strips.short_strings(column);
  for (std::int64_t row = 0; row < rows; ++row) {
    right[row] = ~(spins[row] ^ (spins[row] >> 1 | next[row] << last_site)) & with_right_bond;
    down[row] = ~(spins[row] ^ spins[row + 1]) &
                ((inside[row] & sites) | (above_strings[row] & short_strings));
  }
  if (!strips.lattice.cell) return;
  const ColumnMasks::Rows masks = strips.masks_from(column, band.first_row);
  for (std::int64_t row = 0; row < rows; ++row) {
    right[row] &= masks.right[row];
    down[row] &= masks.down[row];
  }
}

HWY_NOINLINE void mark_string_bonds(const Strips& strips, Band& band) {
  const std::int64_t rows = band.rows;
  if (!strips.lattice.cell) std::fill_n(band.right_strings(), band.words, 0);
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const ColumnMasks::Rows masks = strips.masks_from(column, band.first_row);
    if (strips.lattice.cell)
      std::copy_n(masks.right_strings, rows, band.right_strings() + column * rows);
    std::copy_n(masks.down_strings, rows, band.down_strings() + column * rows);
  }
}

/// Counts the bonds in a band's words. If `Mixed`, it leaves out the string bonds.
template <bool Mixed>
HWY_INLINE BondCounts count_bonds_in_words(const Band& band) {
  const auto bonds = [](const Word* all, const Word* strings, std::int64_t i) HWY_ATTR {
    return Mixed ? hn::AndNot(load(strings + i), load(all + i)) : load(all + i);
  };
  const Word* right = band.right.get();
  const Word* down = band.down.get();
  const std::int64_t words = band.words;
  BitCounter horizontal, vertical, plaquettes;
  for (std::int64_t i = 0; i < words;) {
    for (const std::int64_t end = end_of_batch(i, words); i < end; i += lanes) {
      const Vector top = bonds(right, band.right_strings(), i);
      const Vector left = bonds(down, band.down_strings(), i);
      horizontal.add(top);
      vertical.add(left);
      plaquettes.add(hn::And(hn::And(top, bonds(right, band.right_strings(), i + 1)),
                             hn::And(left, hn::ShiftRight<1>(left))));
    }
    horizontal.widen(), vertical.widen(), plaquettes.widen();
  }
  return {horizontal.total(), vertical.total(), 0, plaquettes.total()};
}

/// Counts the bonds in a band's words, before tie_strips has added any.
BondCounts count_bonds(const Lattice& lattice, const Band& band) {
  const BondCounts all = count_bonds_in_words<false>(band);
  if (!lattice.mixes_bonds) return all;
  BondCounts counts = count_bonds_in_words<true>(band);
  counts.string = all.horizontal + all.vertical - counts.horizontal - counts.vertical;
  return counts;
}

void add_bonds_of_strings(const Lattice& lattice, Strings& strings, BondCounts& counts) {
  counts.whole_strings = find_whole_strings(strings);
  std::int64_t bonds = 0;
  for (const Word word : strings.open) bonds += count_bits(word);
  (lattice.strings_apart ? counts.string : counts.vertical) += bonds;
}

void draw_bonds(const Strips& strips, Band& band, const BondProbabilities& probabilities,
                Observation* observation) {
  const Lattice& lattice = strips.lattice;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    find_satisfied_bonds(strips, band, column);
  }
  if (lattice.mixes_bonds) mark_string_bonds(strips, band);
  if (observation != nullptr) observation->satisfied = count_bonds(lattice, band);
  const std::int64_t words = whole_blocks(band.words);
  if (lattice.mixes_bonds) {
    thin_mixed(band.stream, band.right.get(), words, probabilities.horizontal, band.right_strings(),
               probabilities.string);
    thin_mixed(band.stream, band.down.get(), words, probabilities.vertical, band.down_strings(),
               probabilities.string);
  } else {
    thin(band.stream, band.right.get(), words, probabilities.horizontal);
    thin(band.stream, band.down.get(), words, probabilities.vertical);
  }
  if (observation != nullptr) observation->open = count_bonds(lattice, band);
  random_words(band.stream, band.coins.get(), words);

  Strings& strings = band.strings;
  if (strings.strips == 0) return;
  find_satisfied_string_bonds(strings);
  if (observation != nullptr) add_bonds_of_strings(lattice, strings, observation->satisfied);
  thin(band.stream, strings.open.data(), std::ssize(strings.open), probabilities.string);
  random_words(band.stream, strings.coins.data(), std::ssize(strings.coins));
  if (observation != nullptr) add_bonds_of_strings(lattice, strings, observation->open);
  tie_strips(strips, band);
}

HWY_NOINLINE Measurement measure_drawn_band(const Strips& strips, const Band& band) {
  const std::int64_t rows = band.rows;
  BitCounter right, down, right_strings, down_strings, up;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const BandColumn own(strips, band, column);
    const ColumnMasks::Rows masks = strips.masks_from(column, band.first_row);
    count_in_spins<false>(only(own.right, masks.right), rows, right);
    count_in_spins<false>(only(own.down, masks.down), rows, down);
    count_in_spins<true>(own.up, rows, up);
    if (!strips.lattice.mixes_bonds) continue;
    count_in_spins<false>(only(own.right, masks.right_strings), rows, right_strings);
    count_in_spins<false>(only(own.down, masks.down_strings), rows, down_strings);
  }
  const std::int64_t spins = strips.lattice.stacked_site(band.first_row + rows) -
                             strips.lattice.stacked_site(band.first_row);
  return {right.total() - right_strings.total(), down.total() - down_strings.total(),
          right_strings.total() + down_strings.total(), 2 * up.total() - spins};
}

Measurement measure_band(const Strips& strips, const Band& band) {
  if (strips.lattice.cell) return measure_drawn_band(strips, band);
  const std::int64_t rows = band.rows;
  const Word* inside = &strips.inside[band.first_row];
  const Word* above_strings = &strips.above_strings[band.first_row];
  BitCounter horizontal, strip, string, up;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const Word* own = strips.column(column) + band.first_row;
    const Word* next = strips.column(strips.next(column)) + band.first_row;
    const auto last_site = static_cast<int>(strips.width(column) - 1);
    const Vector sites = hn::Set(Lanes{}, low_bits(strips.width(column)));
    const Vector with_right_bond = hn::Set(Lanes{}, strips.with_right_bond(column));
    const Vector short_strings = hn::Set(Lanes{}, strips.short_strings(column));
    for (std::int64_t i = 0; i < rows;) {
      for (const std::int64_t end = end_of_batch(i, rows); i < end; i += lanes) {
        const Vector live = first_lanes(rows - i);
        const Vector spins = load(own + i);
        const Vector right =
            hn::Or(hn::ShiftRight<1>(spins), hn::ShiftLeftSame(load(next + i), last_site));
        const Vector vertical = hn::AndNot(hn::Xor(spins, load(own + i + 1)), hn::And(live, sites));
        horizontal.add(hn::AndNot(hn::Xor(spins, right), hn::And(live, with_right_bond)));
        strip.add(hn::And(vertical, load(inside + i)));
        string.add(hn::And(hn::And(vertical, short_strings), load(above_strings + i)));
        up.add(hn::And(spins, live));
      }
      horizontal.widen(), strip.widen(), string.widen(), up.widen();
    }
  }
  Measurement sum{horizontal.total(), strip.total(), string.total(),
                  2 * up.total() - rows * strips.lattice.width};
  measure_strings(strips.lattice, band.strings, sum);
  return sum;
}
