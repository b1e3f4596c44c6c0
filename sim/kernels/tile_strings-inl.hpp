// The strings in Wolff. A string's bits lie along a field, so its bonds are one operation on a
// word. Bond i is above spin i, and the last bond is below the last spin.

/// Walks over the strings that hang from a tile.
class HangingStrings {
 public:
  HWY_INLINE HangingStrings(const Tiles& tiles, const Tile& tile)
      : left_(tiles.rows[tile.row].strings & tiles.columns[tile.column].strings),
        in_row_(count_bits(tiles.columns[tile.column].strings & tile_first_row)),
        field_(tiles.field),
        to_next_row_((tiles.lattice.strings - in_row_) * field_),
        first_((tiles.rows[tile.row].first_string + tiles.columns[tile.column].first_string) *
               field_) {}

  [[nodiscard]] HWY_INLINE bool done() const { return left_ == 0; }
  /// The site of the tile that the string hangs from.
  [[nodiscard]] HWY_INLINE int site() const { return lowest_bit(left_); }
  /// The first bit of the string's field.
  [[nodiscard]] HWY_INLINE std::uint64_t first() const { return first_; }

  HWY_INLINE void advance() {
    left_ &= left_ - 1;
    const std::int64_t same_row = ++place_ == in_row_ ? 0 : -1;
    first_ += field_ + (to_next_row_ & ~same_row);
    place_ &= same_row;
  }

 private:
  Word left_;
  std::int64_t in_row_;
  std::int64_t place_ = 0;
  std::int64_t field_;
  std::int64_t to_next_row_;
  std::uint64_t first_;
};

/// The satisfied bonds of up to 64 in a field, given the spin above them and, if the string ends
/// there, the one below.
HWY_INLINE Word satisfied_in_field(Word field, std::int64_t bonds, Word above, Word below) {
  const Word lower_spins = field | below << (bonds - 1);
  return ~(lower_spins ^ (lower_spins << 1 | above)) & low_bits(bonds);
}

/// Calls visit(first bit, bonds, satisfied) for each word of a string.
template <bool Long, class Visit>
HWY_INLINE void for_string_words(const Tiles& tiles, std::uint64_t first, Word top, Word bottom,
                                 Visit& visit) {
  std::int64_t bonds = tiles.lattice.string_rows + 1;
  for (; Long && bonds > 64; bonds -= 64, first += 64) {
    const Word field = tiles.string_spins[first / 64];
    visit(first, 64, satisfied_in_field(field, 64, top, 0));
    top = field >> 63;
  }
  visit(first, bonds,
        satisfied_in_field(tiles.string_spins[first / 64] >> first % 64, bonds, top, bottom));
}

struct DrawStringWord {
  HWY_INLINE void operator()(std::uint64_t first, std::int64_t bonds, Word satisfied) {
    const Word open =
        satisfied & take_bonds(random.string, random.stream, random.probabilities.string,
                               std::min<std::int64_t>(tiles.field, 64));
    Word& word = tiles.string_open[first / 64];
    word = (word & ~(low_bits(bonds) << first % 64)) | open << first % 64;
    closed |= open ^ low_bits(bonds);
  }

  Tiles& tiles;
  RandomBuffers& random;
  Word closed = 0;
};

/// Draws the bonds of a tile's strings, and returns the sites whose string is wholly open.
template <bool Long>
HWY_INLINE Word draw_strings(Tiles& tiles, RandomBuffers& random, const Tile& tile,
                             Word spins_below) {
  Word through = 0;
  for (HangingStrings string(tiles, tile); !string.done(); string.advance()) {
    const int site = string.site();
    DrawStringWord draw{tiles, random};
    for_string_words<Long>(tiles, string.first(), tile.spins >> site & 1, spins_below >> site & 1,
                           draw);
    through |= Word{draw.closed == 0} << site;
  }
  return through;
}

HWY_INLINE bool is_open(const Tiles& tiles, std::uint64_t bond) {
  return (tiles.string_open[bond / 64] >> bond % 64 & 1) != 0;
}

HWY_INLINE std::int64_t flip_string_spins(Tiles& tiles, std::uint64_t first, std::int64_t count) {
  for (std::uint64_t bit = first; bit < first + count; ++bit) {
    tiles.string_spins[bit / 64] ^= Word{1} << bit % 64;
  }
  return count;
}

/// Flips the spins of a string that are tied to an end in the cluster, and counts them.
HWY_INLINE std::int64_t flip_long_string(Tiles& tiles, std::uint64_t first, Word top, Word bottom) {
  const std::int64_t spins = tiles.lattice.string_rows;
  std::int64_t upper = 0;
  std::int64_t lower = spins;
  while (top != 0 && upper < spins && is_open(tiles, first + upper)) ++upper;
  while (bottom != 0 && lower > upper && is_open(tiles, first + lower)) --lower;
  return flip_string_spins(tiles, first, upper) +
         flip_string_spins(tiles, first + lower, spins - lower);
}

/// The same within a word: the spins before the first closed bond, and from the last one on.
HWY_INLINE std::int64_t flip_short_string(Tiles& tiles, std::uint64_t first, Word top,
                                          Word bottom) {
  const Word bonds = low_bits(tiles.lattice.string_rows + 1);
  const Word closed = ~(tiles.string_open[first / 64] >> first % 64) & bonds;
  const Word upper = ~closed & (closed - 1);
  const Word lower = all_bits << (63 - __builtin_clzll(closed | 1));
  const Word flips = ((upper & -top) | (lower & -bottom)) & bonds >> 1;
  tiles.string_spins[first / 64] ^= flips << first % 64;
  return count_bits(flips);
}

template <bool Long>
HWY_INLINE std::int64_t flip_strings(Tiles& tiles, const Tile& tile, Word cluster_below) {
  std::int64_t count = 0;
  for (HangingStrings string(tiles, tile); !string.done(); string.advance()) {
    const Word top = tile.cluster >> string.site() & 1;
    const Word bottom = cluster_below >> string.site() & 1;
    count += Long ? flip_long_string(tiles, string.first(), top, bottom)
                  : flip_short_string(tiles, string.first(), top, bottom);
  }
  return count;
}

struct CountStringWord {
  HWY_INLINE void operator()(std::uint64_t /*first*/, std::int64_t /*bonds*/, Word satisfied) {
    count += count_bits(satisfied);
  }

  std::int64_t count = 0;
};

HWY_INLINE std::int64_t satisfied_string_bonds(const Tiles& tiles, const Tile& tile,
                                               Word spins_below) {
  CountStringWord satisfied;
  for (HangingStrings string(tiles, tile); !string.done(); string.advance()) {
    for_string_words<true>(tiles, string.first(), tile.spins >> string.site() & 1,
                           spins_below >> string.site() & 1, satisfied);
  }
  return satisfied.count;
}
