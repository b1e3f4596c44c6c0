// The strings of a band in Swendsen-Wang. A row of them is a row of bits, so each step down the
// strings is one operation on words.

/// The row of Strips that the band's first strings hang from.
HWY_INLINE std::int64_t first_hanging_row(const Strips& strips, const Strings& strings) {
  return (strings.first_strip + 1) * strips.lattice.strip_rows - 1;
}

/// Packs the sites in line with the strings, from one row of each strip. `first` is in column 0.
void pack_string_sites(const Strips& strips, const Word* first, std::int64_t count, Word* packed) {
  const std::int64_t column_words = strips.rows + 1;
  const std::int64_t strip_rows = strips.lattice.strip_rows;
  BitWriter writer(packed);
  for (std::int64_t strip = 0; strip < count; ++strip) {
    const Word* spins = first + strip * strip_rows;
    std::int64_t at = 0;
    for (const FixedMask& sites : strips.string_sites) {
      writer.append(extract_bits(spins[at], sites), sites.count);
      at += column_words;
    }
  }
  writer.flush();
}

/// Copies the spins at both ends of the strings from the strips.
void copy_string_ends(const Strips& strips, Strings& strings, int plane) {
  if (strings.strips == 0) return;
  const Word* top =
      strips.column(0) + plane * strips.plane_words + first_hanging_row(strips, strings);
  const std::int64_t offset = plane * strings.plane_words;
  pack_string_sites(strips, top, strings.strips, strings.row(0) + offset);
  pack_string_sites(strips, top + 1, strings.strips, strings.row(strings.length) + offset);
}

void find_satisfied_string_bonds(Strings& strings) {
  const std::int64_t words = strings.words;
  const std::int64_t end = strings.length * words;
  const Word* spins = strings.spins.data();
  Word* open = strings.open.data();
  for (std::int64_t i = 0; i < end; ++i) open[i] = ~(spins[i] ^ spins[i + words]);
  for (std::int64_t i = words - 1; i < end; i += words) open[i] &= strings.last_word;
}

/// Marks in `tied` the strings that have all their bonds in `open`, and counts them.
std::int64_t find_whole_strings(Strings& strings) {
  const std::int64_t words = strings.words;
  const std::int64_t end = strings.length * words;
  const Word* open = strings.open.data();
  std::int64_t count = 0;
  for (std::int64_t word = 0; word < words; ++word) {
    Word whole = all_bits;
    for (std::int64_t i = word; i < end; i += words) whole &= open[i];
    strings.tied[word] = whole;
    count += count_bits(whole);
  }
  return count;
}

/// A string whose bonds are all open acts as one open bond between its ends.
void tie_strips(const Strips& strips, Band& band) {
  const std::int64_t in_row = strips.lattice.strings;
  const std::int64_t strip_rows = strips.lattice.strip_rows;
  Strings& strings = band.strings;
  find_whole_strings(strings);
  const Word* tied = strings.tied.data();
  const std::int64_t end = strings.strips * in_row;
  for (std::int64_t column = 0, first = 0; column < strips.columns; ++column) {
    const FixedMask& sites = strips.string_sites[column];
    const std::int64_t count = sites.count;
    if (count == 0) continue;
    Word* down =
        &band.down[column * band.rows + first_hanging_row(strips, strings) - band.first_row];
    for (std::int64_t bit = first, row = 0; bit < end; bit += in_row, row += strip_rows) {
      down[row] = deposit_bits(read_bits(tied, bit, count), sites);
    }
    first += count;
  }
}

/// Colours the strings of one vector of words, from word `first` of each row on. `used` marks the
/// bits that are strings. The coins of the extra planes are in the places of their spins.
template <int Planes, class Tag>
HWY_INLINE void colour_string_words(Strings& strings, Tag tag, std::int64_t first, Word used) {
  const std::int64_t words = strings.words;
  const std::int64_t stride = strings.plane_words;
  const std::int64_t last_row = strings.length * words;
  const Word* open = strings.open.data() + first;
  const Word* coins = strings.coins.data() + first;
  Word* spins = strings.row(0) + first;
  hn::Vec<Tag> source[Planes];
  // Going down, a spin follows the one above it if their bond is open, and its own coin otherwise.
  for (int plane = 0; plane < Planes; ++plane)
    source[plane] = hn::LoadU(tag, spins + plane * stride);
  for (std::int64_t i = words; i < last_row; i += words) {
    const auto open_above = hn::LoadU(tag, open + i - words);
    // The unused bits of `open` are clear, so only the coins need the mask.
    const auto takes_coin = hn::AndNot(open_above, hn::Set(tag, used));
    for (int plane = 0; plane < Planes; ++plane) {
      Word* own = spins + plane * stride + i;
      const auto coin = hn::LoadU(tag, plane == 0 ? coins + i - words : own);
      source[plane] = hn::OrAnd(hn::And(takes_coin, coin), open_above, source[plane]);
      hn::StoreU(source[plane], tag, own);
    }
  }
  // Going up, the spins that are tied to the lower end follow that instead.
  for (int plane = 0; plane < Planes; ++plane)
    source[plane] = hn::LoadU(tag, spins + plane * stride + last_row);
  auto tied_to_end = hn::Set(tag, all_bits);
  for (std::int64_t i = last_row - words; i >= words; i -= words) {
    tied_to_end = hn::And(tied_to_end, hn::LoadU(tag, open + i));
    for (int plane = 0; plane < Planes; ++plane) {
      Word* own = spins + plane * stride + i;
      hn::StoreU(
          hn::OrAnd(hn::AndNot(tied_to_end, hn::LoadU(tag, own)), tied_to_end, source[plane]), tag,
          own);
    }
  }
}

template <int Planes>
void colour_strings_in_planes(const Strips& strips, Strings& strings, Stream* extra) {
  for (int plane = 0; plane < Planes; ++plane) {
    if (plane > 0)
      random_words(*extra, strings.row(1) + plane * strings.plane_words, std::ssize(strings.coins));
    copy_string_ends(strips, strings, plane);
  }
  // The last word needs its own mask, so it is never part of a whole vector.
  std::int64_t word = 0;
  for (; word + std::int64_t{lanes} < strings.words; word += lanes)
    colour_string_words<Planes>(strings, Lanes{}, word, all_bits);
  for (; word < strings.words; ++word) {
    colour_string_words<Planes>(strings, hn::CappedTag<Word, 1>{}, word,
                                word + 1 < strings.words ? all_bits : strings.last_word);
  }
}

void colour_strings(const Strips& strips, Band& band, Stream* extra) {
  if (band.strings.strips == 0) return;
  (extra != nullptr ? colour_strings_in_planes<colour_planes>
                    : colour_strings_in_planes<1>)(strips, band.strings, extra);
}

/// Adds the strings' satisfied bonds and their own spins.
void measure_strings(const Lattice& lattice, const Strings& strings, Measurement& sum) {
  const std::int64_t words = strings.words;
  const std::int64_t end = strings.length * words;
  const Word* spins = strings.spins.data();
  std::int64_t broken = 0;
  std::int64_t up = 0;
  for (std::int64_t i = 0; i < end; ++i) broken += count_bits(spins[i] ^ spins[i + words]);
  for (std::int64_t i = words; i < end; ++i) up += count_bits(spins[i]);
  const std::int64_t count = strings.strips * lattice.strings;
  sum.string += count * strings.length - broken;
  sum.magnetization += 2 * up - count * (strings.length - 1);
}
