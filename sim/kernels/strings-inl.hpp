// The strings of a band in Swendsen-Wang. A row of them is a row of bits, so each step down the
// strings is one operation on words.

/// The row of Strips that the band's first strings hang from.
HWY_INLINE std::int64_t first_hanging_row(const Strips& strips, const Strings& strings) {
  return (strings.first_strip + 1) * strips.lattice.strip_rows - 1;
}

/// Copies the spins at both ends of the strings from the strips.
void copy_string_ends(const Strips& strips, Strings& strings) {
  const Lattice lattice = strips.lattice;
  Word* top = strings.spins.data();
  Word* bottom = top + strings.length * strings.words;
  std::fill_n(top, strings.words, 0);
  std::fill_n(bottom, strings.words, 0);
  const std::int64_t end = strings.strips * lattice.strings;
  for (std::int64_t column = 0, first = 0; column < strips.columns; ++column) {
    const Word sites = strips.string_sites[column];
    const std::int64_t count = count_bits(sites);
    if (count == 0) continue;
    const Word* spins = strips.column(column) + first_hanging_row(strips, strings);
    for (std::int64_t bit = first, row = 0; bit < end;
         bit += lattice.strings, row += lattice.strip_rows) {
      add_bits(top, bit, count, extract_bits(spins[row], sites));
      add_bits(bottom, bit, count, extract_bits(spins[row + 1], sites));
    }
    first += count;
  }
}

void find_satisfied_string_bonds(Strings& strings) {
  const std::int64_t words = strings.words;
  const std::int64_t end = strings.length * words;
  const Word* spins = strings.spins.data();
  Word* open = strings.open.data();
  for (std::int64_t i = 0; i < end; ++i) open[i] = ~(spins[i] ^ spins[i + words]);
  for (std::int64_t i = words - 1; i < end; i += words) open[i] &= strings.last_word;
}

/// A string whose bonds are all open acts as one open bond between its ends.
void tie_strips(const Strips& strips, Band& band) {
  const Lattice lattice = strips.lattice;
  Strings& strings = band.strings;
  const std::int64_t words = strings.words;
  Word* tied = strings.tied.data();
  std::fill_n(tied, words, all_bits);
  for (std::int64_t row = 0; row < strings.length; ++row) {
    const Word* open = &strings.open[row * words];
    for (std::int64_t i = 0; i < words; ++i) tied[i] &= open[i];
  }
  const std::int64_t end = strings.strips * lattice.strings;
  for (std::int64_t column = 0, first = 0; column < strips.columns; ++column) {
    const Word sites = strips.string_sites[column];
    const std::int64_t count = count_bits(sites);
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

void draw_string_bonds(const Strips& strips, Band& band, std::uint64_t probability) {
  Strings& strings = band.strings;
  if (strings.strips == 0) return;
  find_satisfied_string_bonds(strings);
  thin(band.stream, strings.open.data(), std::ssize(strings.open), probability);
  random_words(band.stream, strings.coins.data(), std::ssize(strings.coins));
  tie_strips(strips, band);
}

/// Going down, a spin follows the one above it if their bond is open, and its own coin otherwise.
void follow_upper_spins(Strings& strings) {
  const std::int64_t words = strings.words;
  for (std::int64_t row = 0; row + 1 < strings.length; ++row) {
    Word* spins = &strings.spins[row * words];
    const Word* open = &strings.open[row * words];
    const Word* coins = &strings.coins[row * words];
    for (std::int64_t i = 0; i < words; ++i)
      spins[i + words] = select_bits(open[i], spins[i], coins[i]);
    spins[2 * words - 1] &= strings.last_word;
  }
}

/// Going up, the spins that are tied to the lower end follow that instead.
void follow_lower_ends(Strings& strings) {
  const std::int64_t words = strings.words;
  const Word* ends = &strings.spins[strings.length * words];
  Word* tied = strings.tied.data();
  std::fill_n(tied, words, all_bits);
  for (std::int64_t row = strings.length - 1; row > 0; --row) {
    Word* spins = &strings.spins[row * words];
    const Word* open = &strings.open[row * words];
    for (std::int64_t i = 0; i < words; ++i) {
      tied[i] &= open[i];
      spins[i] = select_bits(tied[i], ends[i], spins[i]);
    }
  }
}

void colour_strings(const Strips& strips, Band& band) {
  if (band.strings.strips == 0) return;
  copy_string_ends(strips, band.strings);
  follow_upper_spins(band.strings);
  follow_lower_ends(band.strings);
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
