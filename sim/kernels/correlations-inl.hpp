// The Fourier sums and the strings' correlation, for both algorithms. They read the spins in words
// of 64 sites of a row, through these two classes.

/// The spins of a band of Swendsen-Wang.
struct BandSpins {
  [[nodiscard]] HWY_INLINE const Lattice& lattice() const { return strips.lattice; }

  /// Words `first` to `first + count - 1` of a column of the stacked strips, which may end with the
  /// row after the last. They are put into `room` unless they already lie in a row.
  HWY_INLINE const Word* strip_words(std::int64_t column, std::int64_t first,
                                     std::int64_t /*count*/, Word* /*room*/) const {
    return strips.column(column) + first;
  }

  /// The spins at one depth of `count` strings that hang from a strip.
  [[nodiscard]] HWY_INLINE Word string_word(std::int64_t strip, std::int64_t depth,
                                            std::int64_t first, std::int64_t count) const {
    return read_bits(strings.row(depth + 1),
                     (strip - strings.first_strip) * lattice().strings + first, count);
  }

  const Strips& strips;
  const Strings& strings;
};

/// The spins of Wolff's tiles, with the same functions.
struct TileSpins {
  [[nodiscard]] HWY_INLINE const Lattice& lattice() const { return tiles.lattice; }

  HWY_INLINE const Word* strip_words(std::int64_t column, std::int64_t first, std::int64_t count,
                                     Word* room) const {
    const std::int64_t across = std::ssize(tiles.columns);
    const std::int64_t used = std::min<std::int64_t>(across - 8 * column, 8);
    const std::int64_t rows = lattice().stacked_rows();
    for (std::int64_t done = 0; done < count;) {
      const std::int64_t row = first + done < rows ? first + done : 0;
      const Tile* tile = &tiles.tiles[row / 8 * across + 8 * column];
      if (row % 8 == 0 && count - done >= 8) {
        std::array<Word, 8> eight{};
        for (std::int64_t i = 0; i < used; ++i) eight[i] = tile[i].spins;
        transpose_bytes(eight);
        std::copy_n(eight.data(), 8, room + done);
        done += 8;
      } else {
        Word word = 0;
        for (std::int64_t i = 0; i < used; ++i)
          word |= (tile[i].spins >> row % 8 * 8 & tile_first_row) << 8 * i;
        room[done++] = word;
      }
    }
    return room;
  }

  [[nodiscard]] HWY_INLINE Word string_word(std::int64_t strip, std::int64_t depth,
                                            std::int64_t first, std::int64_t count) const {
    const std::int64_t field = tiles.field;
    const std::int64_t start = (strip * lattice().strings + first) * field + depth;
    const std::int64_t step = field > 64 ? 1 : 64 >> lowest_bit(field);  // Strings in a word.
    Word word = 0;
    for (std::int64_t i = 0; i < count; i += step) {
      const std::int64_t bits = (std::min(step, count - i) - 1) * field + 1;
      word |= extract_bits(read_bits(tiles.string_spins.data(), start + i * field, bits),
                           tiles.field_starts)
              << i;
    }
    return word;
  }

  const Tiles& tiles;
};

/// Rows are counted in blocks of this many, so that the count of a column fits a byte.
constexpr std::int64_t block_rows = 128;

/// Counts the set bits in each column of some words, and adds those of each word to `by_row`. Both
/// arrays must have room for whole vectors.
HWY_NOINLINE ColumnCounts count_columns_and_rows(const Word* words, std::int64_t count,
                                                 Word* by_row) {
  const Vector low_of_nibbles = hn::Set(Lanes{}, 0x1111111111111111);
  const Vector low_nibbles = hn::Set(Lanes{}, 0x0f0f0f0f0f0f0f0f);
  Vector bytes[8];
  for (Vector& one : bytes) one = hn::Zero(Lanes{});
  for (std::int64_t i = 0; i < count;) {
    Vector nibbles[4];  // Each counts every fourth column, up to 15.
    for (Vector& one : nibbles) one = hn::Zero(Lanes{});
    for (const std::int64_t end = std::min<std::int64_t>(count, i + 15 * lanes); i < end;
         i += lanes) {
      Vector spins = hn::And(load(words + i), first_lanes(count - i));
      hn::StoreU(hn::Add(load(by_row + i), sum_bytes(count_in_bytes(spins))), Lanes{}, by_row + i);
      for (Vector& one : nibbles) {
        one = hn::Add(one, hn::And(spins, low_of_nibbles));
        spins = hn::ShiftRight<1>(spins);
      }
    }
    for (int k = 0; k < 4; ++k) {
      bytes[k] = hn::Add(bytes[k], hn::And(nibbles[k], low_nibbles));
      bytes[k + 4] = hn::Add(bytes[k + 4], hn::And(hn::ShiftRight<4>(nibbles[k]), low_nibbles));
    }
  }
  ColumnCounts counts;
  // A full column in the top byte is 2^63, and GCC adds AVX-512's lanes as signed numbers.
  constexpr Word offset = Word{1} << 59;
  for (int k = 0; k < 8; ++k) {
    const std::int64_t less = sum_lanes(hn::Sub(bytes[k], hn::Set(Lanes{}, offset)));
    counts[k] = static_cast<Word>(less) + lanes * offset;
  }
  return counts;
}

/// Reads the strings' own spins as a matrix, as strip_words reads the strips.
template <class Spins>
HWY_INLINE const Word* string_words(const Spins& spins, std::int64_t column, std::int64_t first,
                                    std::int64_t count, Word* HWY_RESTRICT room) {
  const std::int64_t rows = spins.lattice().string_rows;
  const std::int64_t width = std::min<std::int64_t>(spins.lattice().strings - 64 * column, 64);
  std::int64_t strip = first / rows;
  for (std::int64_t i = 0, depth = first % rows; i < count; ++strip, depth = 0) {
    for (const std::int64_t end = std::min(count, i + rows - depth); i < end; ++i, ++depth)
      room[i] = spins.string_word(strip, depth, 64 * column, width);
  }
  return room;
}

/// Adds the up spins in some rows of the matrix of the strips, or of that of the strings.
template <Phases::Of Matrix, class Spins>
void add_fourier_sums(const Spins spins, const Phases& phases, std::int64_t first, std::int64_t end,
                      FourierSums& sums) {
  std::array<Word, block_rows> room;
  std::array<Word, block_rows> by_row;
  for (; first < end; first += block_rows) {
    const std::int64_t count = std::min(end - first, block_rows);
    std::fill_n(by_row.data(), whole_blocks(count), 0);
    std::fill_n(&room[whole_blocks(count) - block_words], block_words, 0);
    for (std::int64_t column = 0; column < phases.words(); ++column) {
      const Word* words = Matrix == Phases::Of::strips
                              ? spins.strip_words(column, first, count, room.data())
                              : string_words(spins, column, first, count, room.data());
      sums.horizontal +=
          phases.sum_columns(column, count_columns_and_rows(words, count, by_row.data()));
    }
    sums.vertical += phases.sum_rows(first, std::span(by_row).first(count));
  }
}

/// Packs the u of the strings that hang from a row: where it is not zero, and its sign. Half of the
/// row then comes a second time, so that a string's partner is found without wrapping around.
template <class Spins>
HWY_INLINE void pack_string_ends(const Spins& spins, std::int64_t row, Correlator& correlator) {
  BitWriter nonzero(correlator.nonzero.data());
  BitWriter sign(correlator.sign.data());
  for (std::int64_t column = 0; column < std::ssize(correlator.tables.string_sites); ++column) {
    const FixedMask& sites = correlator.tables.string_sites[column];
    std::array<Word, 8> room;  // Two are used, but GCC 14 cannot rule out a whole tile's eight.
    const Word* ends = spins.strip_words(column, row, 2, room.data());
    nonzero.append(extract_bits(~(ends[0] ^ ends[1]), sites), sites.count);
    sign.append(extract_bits(ends[0], sites), sites.count);
  }
  nonzero.flush();
  sign.flush();
  const std::int64_t half = spins.lattice().strings / 2;
  for (std::int64_t done = 0; done < half; done += 64) {
    const std::int64_t count = std::min<std::int64_t>(half - done, 64);
    nonzero.append(correlator.nonzero[done / 64] & low_bits(count), count);
    sign.append(correlator.sign[done / 64] & low_bits(count), count);
  }
  nonzero.flush();
  sign.flush();
}

/// The sum of u u over a packed row of strings.
HWY_INLINE std::int64_t sum_string_products(const Correlator& correlator, std::int64_t strings,
                                            std::int64_t distance) {
  const Word* nonzero = correlator.nonzero.data();
  const Word* sign = correlator.sign.data();
  const std::int64_t skip = distance / 64;
  const std::int64_t shift = distance % 64;
  const std::int64_t last = (strings - 1) / 64;
  std::int64_t sum = 0;
  for (std::int64_t i = 0; i <= last; ++i) {
    const Word inside = i < last ? all_bits : low_bits(strings - 64 * last);
    const Word both = nonzero[i] & inside &
                      (nonzero[i + skip] >> shift | nonzero[i + skip + 1] << 1 << (63 - shift));
    const Word opposite =
        sign[i] ^ (sign[i + skip] >> shift | sign[i + skip + 1] << 1 << (63 - shift));
    sum += count_bits(both) - 2 * count_bits(both & opposite);
  }
  return sum;
}

/// Observes some rows of the stacked strips, and the strings that hang from them.
template <class Spins>
void observe_rows(const Spins spins, std::int64_t first_row, std::int64_t end_row,
                  Correlator& correlator, bool with_products, Observation& observation) {
  const Lattice& lattice = spins.lattice();
  const std::int64_t first_strip = first_row / lattice.strip_rows;
  const std::int64_t end_strip =
      std::min(end_row / lattice.strip_rows, lattice.strips_with_strings);
  add_fourier_sums<Phases::Of::strips>(spins, correlator.tables.strips, first_row, end_row,
                                       observation.fourier);
  add_fourier_sums<Phases::Of::strings>(spins, correlator.tables.strings,
                                        first_strip * lattice.string_rows,
                                        end_strip * lattice.string_rows, observation.fourier);
  for (std::int64_t strip = first_strip; with_products && strip < end_strip; ++strip) {
    pack_string_ends(spins, (strip + 1) * lattice.strip_rows - 1, correlator);
    for (int i = 0; std::int64_t{2} << i <= lattice.strings; ++i) {
      observation.string_products[i] +=
          sum_string_products(correlator, lattice.strings, std::int64_t{1} << i);
    }
  }
}

void correlate_band(const Strips& strips, const Band& band, Correlator& correlator,
                    bool with_products, Observation& observation) {
  observe_rows(BandSpins{strips, band.strings}, band.first_row, band.first_row + band.rows,
               correlator, with_products, observation);
}

void correlate_tiles(const Tiles& tiles, Correlator& correlator, bool with_products,
                     Observation& observation) {
  observe_rows(TileSpins{tiles}, 0, tiles.lattice.stacked_rows(), correlator, with_products,
               observation);
}
