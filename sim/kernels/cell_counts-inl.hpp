// The counts for a map. Words whose bits lie at the same places of the cell are added up bit by
// bit.

/// Counts in bytes how often each of the 64 bits is set. Byte b of word w is for bit 8 b + w.
class PlaceCounter {
 public:
  static constexpr std::int64_t capacity = 255;

  HWY_INLINE PlaceCounter() { clear(); }

  HWY_INLINE void clear() {
    for (Vector& part : bytes_) part = hn::Zero(Lanes{});
  }

  HWY_INLINE void add(Word word) {
    for (std::size_t i = 0; i < parts; ++i) {
      const Vector shifted = hn::Shr(hn::Set(Lanes{}, word), hn::Iota(Lanes{}, i * lanes));
      bytes_[i] = hn::Add(bytes_[i], hn::And(shifted, hn::Set(Lanes{}, 0x0101010101010101)));
    }
  }

  /// The count of each bit.
  [[nodiscard]] HWY_INLINE std::array<Word, 8> bytes_by_bit() const {
    std::array<Word, 8> words{};
    for (std::size_t i = 0; i < parts; ++i) hn::StoreU(bytes_[i], Lanes{}, &words[i * lanes]);
    return words;
  }

 private:
  static constexpr std::size_t parts = 8 / lanes;
  Vector bytes_[parts];
};

/// The three counts of words that all start at one site of the cell.
struct SiteCounters {
  // A constructor that is not written out would lack the instruction set.
  HWY_INLINE SiteCounters() : words(0) {}

  /// Adds the first `width` bits to a row of the cell, from its column `first` on, and starts anew.
  HWY_INLINE void move_to(CellCounts::Site* row, std::int64_t columns, std::int64_t first,
                          std::int64_t width) {
    const auto ups = up.bytes_by_bit(), rights = right.bytes_by_bit(), downs = down.bytes_by_bit();
    for (std::int64_t bit = 0, column = first; bit < width; ++bit) {
      const auto count_in = [&](const std::array<Word, 8>& bytes) HWY_ATTR {
        return static_cast<std::int64_t>(bytes[bit & 7] >> (bit & 56) & 255);
      };
      row[column].up += count_in(ups);
      row[column].broken_right += count_in(rights);
      row[column].broken_down += count_in(downs);
      if (++column == columns) column = 0;
    }
    for (PlaceCounter* counter : {&up, &right, &down}) counter->clear();
    words = 0;
  }

  PlaceCounter up, right, down;
  std::int64_t words;
};

void count_cells_in_rows(const Strips& strips, std::int64_t first_row, std::int64_t rows,
                         CellCounts& counts) {
  const Lattice& lattice = strips.lattice;
  const std::int64_t period = lattice.cell ? lattice.cell->rows() : lattice.strip_rows;
  // So many columns of words hold a whole number of cells.
  const std::int64_t repeat = counts.columns / std::gcd(counts.columns, std::int64_t{64});
  for (std::int64_t start = first_row; start < first_row + std::min(rows, period); ++start) {
    // Where strings have spins of their own, the next of the stacked rows is no neighbour.
    const Word has_down = lattice.string_rows > 0 ? strips.inside[start] : all_bits;
    for (std::int64_t phase = 0; phase < std::min(repeat, strips.columns); ++phase) {
      SiteCounters counters;
      const auto move = [&]() HWY_ATTR {
        counters.move_to(&counts.at(start % period, 0), counts.columns, 64 * phase % counts.columns,
                         strips.width(phase));
      };
      for (std::int64_t column = phase; column < strips.columns; column += repeat) {
        const Word* spins = strips.column(column);
        const Word* next = strips.column(strips.next(column));
        const std::int64_t width = strips.width(column);
        for (std::int64_t row = start; row < first_row + rows; row += period) {
          counters.up.add(spins[row]);
          counters.right.add(spins[row] ^ (spins[row] >> 1 | (next[row] & 1) << (width - 1)));
          counters.down.add((spins[row] ^ spins[row + 1]) & has_down);
          if (++counters.words == PlaceCounter::capacity) move();
        }
      }
      move();
    }
  }
}

void count_cells_in_strings(const Lattice& lattice, const Strings& strings, CellCounts& counts) {
  for (std::int64_t index = 0; strings.strips > 0 && index < strings.length; ++index) {
    CellCounts::Site& site = counts.at(lattice.strip_rows - 1 + index, counts.columns - 1);
    const Word* spins = strings.row(index);
    for (std::int64_t word = 0; word < strings.words; ++word) {
      if (index > 0) site.up += count_bits(spins[word]);
      site.broken_down += count_bits(spins[word] ^ spins[word + strings.words]);
    }
  }
}

void count_cells(const Strips& strips, std::int64_t first_row, std::int64_t rows,
                 const Strings& strings, CellCounts& counts) {
  count_cells_in_rows(strips, first_row, rows, counts);
  count_cells_in_strings(strips.lattice, strings, counts);
}
