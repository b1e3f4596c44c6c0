// The new spins of a band. They come down the rows the way the labels did, so no site's label has
// to be kept.

/// Gives each label the coin of its root. A parent comes before its children.
HWY_NOINLINE void inherit_coins(Band& band) {
  const Label* parent = band.parent.get();
  std::uint8_t* spin = band.label_spin.get();
  for (std::size_t label = 0, end = band.labels; label < end; ++label)
    spin[label] = spin[parent[label]];
}

/// A run takes the spin above its first bond up, or that of its new label, or else its own coin.
void colour_column(Strips& strips, const Band& band, std::int64_t column) {
  const std::int64_t rows = band.rows;
  const Word* right = &band.right[column * rows];
  const Word* down = &band.down[column * rows];
  const Word* coins = &band.coins[column * rows];
  const Word* fresh = &band.fresh[column * rows];
  const std::uint8_t* label_spin = &band.label_spin[band.edges[column].first_label];
  const Word sites = low_bits(strips.width(column));
  Word* spins = strips.column(column) + band.first_row;
  Word above = 0;
  Word up = 0;
  for (std::int64_t row = 0; row < rows; ++row) {
    const Word links = right[row] & sites >> 1;
    const Word own = deposit_from_bytes(label_spin, fresh[row]) |
                     (coins_at_run_ends(links, coins[row] & sites) & ~fresh[row]);
    label_spin += count_bits(fresh[row]);
    above = fill_runs(links, first_mark_or_end(links, up), select_bits(up, above, own));
    spins[row] = above;
    up = down[row];
  }
  if (band.first_row == 0) spins[strips.rows] = spins[0];
}

void colour_strips(Strips& strips, Band& band) {
  inherit_coins(band);
  for (std::int64_t column = 0; column < strips.columns; ++column)
    colour_column(strips, band, column);
}
