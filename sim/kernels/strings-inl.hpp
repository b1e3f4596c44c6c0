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
  const Lattice lattice = strips.lattice;
  Strings& strings = band.strings;
  find_whole_strings(strings);
  const Word* tied = strings.tied.data();
  const std::int64_t end = strings.strips * lattice.strings;
  for (std::int64_t column = 0, first = 0; column < strips.columns; ++column) {
    const FixedMask& sites = strips.string_sites[column];
    const std::int64_t count = sites.count;
    if (count == 0) continue;
    Word* down =
        &band.down[column * band.rows + first_hanging_row(strips, strings) - band.first_row];
    for (std::int64_t bit = first, row = 0; bit < end;
         bit += lattice.strings, row += lattice.strip_rows) {
      down[row] = deposit_bits(read_bits(tied, bit, count), sites);
    }
    first += count;
  }
}

/// Going down, a spin follows the one above it if their bond is open, and its own coin otherwise.
/// The coins may be in the places of the spins.
void follow_upper_spins(const Strings& strings, const Word* coins, Word* spins) {
  const std::int64_t words = strings.words;
  const Word last_word = strings.last_word;
  const Word* open = strings.open.data();
  for (std::int64_t end = words; end < strings.length * words; end += words) {
    for (std::int64_t i = end - words; i < end; ++i)
      spins[i + words] = select_bits(open[i], spins[i], coins[i]);
    spins[end + words - 1] &= last_word;
  }
}

/// Going up, the spins that are tied to the lower end follow that instead.
void follow_lower_ends(const Strings& strings, Word* spins) {
  const std::int64_t words = strings.words;
  const std::int64_t last_row = strings.length * words;
  const Word* open = strings.open.data();
  for (std::int64_t word = 0; word < words; ++word) {
    const Word ends = spins[last_row + word];
    Word tied = all_bits;
    for (std::int64_t i = last_row + word - words; i >= words; i -= words) {
      tied &= open[i];
      spins[i] = select_bits(tied, ends, spins[i]);
    }
  }
}

void colour_strings(const Strips& strips, Band& band, Stream* extra) {
  Strings& strings = band.strings;
  if (strings.strips == 0) return;
  for (int plane = 0; plane < (extra != nullptr ? colour_planes : 1); ++plane) {
    Word* spins = strings.row(0) + plane * strings.plane_words;
    Word* coins = plane == 0 ? strings.coins.data() : spins + strings.words;
    if (plane > 0) random_words(*extra, coins, std::ssize(strings.coins));
    copy_string_ends(strips, strings, plane);
    follow_upper_spins(strings, coins, spins);
    follow_lower_ends(strings, spins);
  }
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
