// The new spins of a band. They come down the rows the way the labels did, so no site's label has
// to be kept.

/// Gives each label the coin of its root. A parent comes before its children.
HWY_NOINLINE void inherit_coins(Band& band) {
  const Label* parent = band.parent.get();
  std::uint8_t* spin = band.label_spin.get();
  HWY_UNROLL(4)
  for (std::size_t label = 0, end = band.labels; label < end; ++label)
    spin[label] = spin[parent[label]];
}

/// Gives each label a coin for each plane after the first.
void draw_extra_coins(Band& band, Stream& extra) {
  constexpr Word extra_planes = ((1 << colour_planes) - 2) * Word{0x0101010101010101};
  std::array<Word, 256> random;
  const std::int64_t words = divide_up(band.labels, 8);
  for (std::int64_t first = 0; first < words; first += std::ssize(random)) {
    const std::int64_t count =
        whole_blocks(std::min<std::int64_t>(words - first, std::ssize(random)));
    random_words(extra, random.data(), count);
    std::uint8_t* coins = &band.label_spin[8 * first];
    for (std::int64_t i = 0; i < count; ++i) {
      Word eight = 0;
      std::memcpy(&eight, coins + 8 * i, 8);
      eight |= random[i] & extra_planes;
      std::memcpy(coins + 8 * i, &eight, 8);
    }
  }
}

/// A hole has been coloured as a cluster of its own, and is cleared again here.
HWY_NOINLINE void clear_holes(Strips& strips, const Band& band, std::int64_t column, int planes) {
  const Word* HWY_RESTRICT with_spin = strips.masks_from(column, band.first_row).spins;
  const std::int64_t rows = band.rows;
  for (int plane = 0; plane < planes; ++plane) {
    Word* HWY_RESTRICT spins = strips.column(column) + plane * strips.plane_words + band.first_row;
    for (std::int64_t row = 0; row < rows; ++row) spins[row] &= with_spin[row];
  }
}

/// A run takes the spin above its first bond up, or that of its new label, or else its own coin.
/// `extra_coins` has a word for each row and each plane after the first.
template <int Planes>
void colour_column(Strips& strips, const Band& band, std::int64_t column, const Word* extra_coins) {
  const std::int64_t rows = band.rows;
  const std::int64_t plane_words = strips.plane_words;
  const Word* right = &band.right[column * rows];
  const Word* down = &band.down[column * rows];
  const Word* coins = &band.coins[column * rows];
  const Word* fresh = &band.fresh[column * rows];
  const std::uint8_t* label_spin = &band.label_spin[band.edges[column].first_label];
  const Word sites = low_bits(strips.width(column));
  Word* spins = strips.column(column) + band.first_row;
  ByPlane<Planes> above{};
  Word up = 0;
  for (std::int64_t row = 0; row < rows; ++row) {
    const Word links = right[row] & sites >> 1;
    const Word sources = first_mark_or_end(links, up);
    const Word labelled = fresh[row];
    const Word unlabelled = sites & ~(up | labelled);
    ByPlane<Planes> values = deposit_from_bytes<Planes>(label_spin, labelled);
    for (int plane = 0; plane < Planes; ++plane) {
      const Word own = plane == 0 ? coins[row] : extra_coins[(Planes - 1) * row + plane - 1];
      values[plane] |= (own & unlabelled) | (above[plane] & up);
    }
    above = fill_runs<Planes>(links, sources, values);
    for (int plane = 0; plane < Planes; ++plane) spins[plane * plane_words + row] = above[plane];
    label_spin += count_bits(labelled);
    up = down[row];
  }
  if (strips.lattice.cell) clear_holes(strips, band, column, Planes);
  for (int plane = 0; plane < Planes && band.first_row == 0; ++plane) {
    spins[plane * plane_words + strips.rows] = spins[plane * plane_words];
  }
}

void colour_strips(Strips& strips, Band& band, Stream* extra) {
  inherit_coins(band);
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    if (extra == nullptr) {
      colour_column<1>(strips, band, column, nullptr);
      continue;
    }
    std::array<Word, (colour_planes - 1) * band_rows> coins;
    random_words(*extra, coins.data(), whole_blocks((colour_planes - 1) * band.rows));
    colour_column<colour_planes>(strips, band, column, coins.data());
  }
}
