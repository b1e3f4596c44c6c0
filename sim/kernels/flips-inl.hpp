// The counts of FlipCounts. The deficits of single spins are found first, for several columns of
// words at a time. That of an aligned pair is the sum of its two spins'.
//
// Left out are the pairs that cross the side of a word or the end of a band, the spins inside the
// paper's strings, the lattice's first row where strings have no spins, and each spin with a string
// bond whose coupling is not that of its direction.

/// The broken and the missing ones among some bonds, and so their deficits.
struct BondStates {
  Vector broken;
  Vector missing;
};

HWY_INLINE BitNumbers<4> deficit_of(const BondStates& a, const BondStates& b) {
  return {{hn::Xor(a.missing, b.missing),
           hn::OrAnd(hn::Xor(a.broken, b.broken), a.missing, b.missing),
           hn::And(a.broken, b.broken)}};
}

HWY_INLINE BondStates states_of(Vector differing, Vector present) {
  return {hn::And(differing, present), hn::Not(present)};
}

template <bool OneCoupling>
class FlipCounter {
 public:
  HWY_INLINE FlipCounter(const Strips& strips, const FlipRows& part)
      : strips_(strips),
        part_(part),
        first_(strips.lattice.string_rows == 0 ? std::max<std::int64_t>(1, part.first)
                                               : part.first),
        rows_(part.first + part.count - first_) {
    for (std::int64_t i = 0; i < rows_ + block_words; ++i) {
      const std::int64_t above = first_ + i == 0 ? strips.rows - 1 : first_ + i - 1;
      inside_above_[i] = strips.inside[above];
      strings_above_[i] = strips.above_strings[above];
    }
  }

  HWY_INLINE void count(FlipCounts& counts) {
    if (rows_ <= 0) return;
    const std::int64_t at_once = std::min(capacity / rows_, strips_.columns);
    std::fill_n(string_above_, at_once * rows_ + block_words, 0);
    std::fill_n(string_below_, at_once * rows_ + block_words, 0);
    for (std::int64_t first = 0; first < strips_.columns; first += at_once) {
      const std::int64_t columns = std::min(at_once, strips_.columns - first);
      if (strips_.lattice.string_rows > 0) find_string_ends(first, columns);
      for (std::int64_t i = 0; i < columns; ++i)
        (strips_.lattice.cell ? find_deficits<true>(first + i, i * rows_)
                              : find_deficits<false>(first + i, i * rows_));
      count_sets(columns * rows_);
    }
    singles_.add_to(counts.sets[0].data());
    across_.add_to(counts.sets[1].data());
    down_.add_to(counts.sets[2].data());
  }

 private:
  static constexpr std::int64_t capacity = band_rows;
  using Words = Word[capacity + 2 * block_words];

  template <FlipSet Set>
  using Histogram = BitHistogram<2 * FlipPlaces(Set, OneCoupling).horizontal,
                                 2 * FlipPlaces(Set, OneCoupling).vertical>;
  using Horizontal = BitNumbers<OneCoupling ? 0 : 4>;
  using Vertical = BitNumbers<OneCoupling ? 8 : 4>;

  /// Marks the sites at the ends of strings whose bond to the string is broken.
  HWY_INLINE void find_string_ends(std::int64_t first, std::int64_t columns) {
    const Lattice& lattice = strips_.lattice;
    const auto mark = [&](const Strings& strings, std::int64_t strip, std::int64_t bond,
                          Word* marks) HWY_ATTR {
      std::int64_t bit = (strip - strings.first_strip) * lattice.strings + strings_before_;
      for (std::int64_t i = 0; i < columns; ++i) {
        const FixedMask& sites = strips_.string_sites[first + i];
        const Word broken = sites.count == 0
                                ? 0
                                : read_bits(strings.row(bond), bit, sites.count) ^
                                      read_bits(strings.row(bond + 1), bit, sites.count);
        marks[i * rows_] = deposit_bits(broken, sites);
        bit += sites.count;
      }
    };
    for (std::int64_t strip = first_ / lattice.strip_rows;
         strip * lattice.strip_rows < first_ + rows_; ++strip) {
      const std::int64_t top = strip * lattice.strip_rows - first_;
      const std::int64_t bottom = top + lattice.strip_rows - 1;
      if (top >= 0 && (strip > 0 || lattice.joined_vertically)) {
        mark(top > 0 ? *part_.strings : *part_.strings_above,
             (strip > 0 ? strip : lattice.strips) - 1, lattice.string_rows, string_above_ + top);
      }
      if (bottom < rows_ && strip < lattice.strips_with_strings)
        mark(*part_.strings, strip, 0, string_below_ + bottom);
    }
    for (std::int64_t i = 0; i < columns; ++i)
      strings_before_ += strips_.string_sites[first + i].count;
  }

  /// Those of one column, from word `at` of the arrays on.
  template <bool Drawn>
  HWY_INLINE void find_deficits(std::int64_t column, std::int64_t at) {
    const Lanes d;
    const std::int64_t previous = strips_.previous(column);
    const Word* own = strips_.column(column) + first_;
    const Word* before = strips_.column(previous) + first_;
    const Word* after = strips_.column(strips_.next(column)) + first_;
    const int last = static_cast<int>(strips_.width(column) - 1);
    const int last_before = static_cast<int>(strips_.width(previous) - 1);
    const Vector sites = hn::Set(d, low_bits(last + 1));
    const Vector strings = hn::Set(d, strips_.string_sites[column].bits);
    const Vector short_strings = hn::Set(d, strips_.short_strings(column));
    const Vector with_right = hn::Set(d, strips_.with_right_bond(column));
    const Vector with_right_before = hn::Set(d, strips_.with_right_bond(previous));
    const Vector unlike_across = hn::Set(d, part_.unlike_strings_across ? all_bits : 0);
    const Vector unlike_down = hn::Set(d, part_.unlike_strings_down ? all_bits : 0);
    ColumnMasks::Rows masks{}, masks_before{};
    if constexpr (Drawn) {
      masks = strips_.masks_from(column, first_ - 1);
      masks_before = strips_.masks_from(previous, first_ - 1);
    }
    // The bit of each site's left neighbour. Both words must be clear beyond their widths.
    const auto from_left = [&](Vector words, Vector words_before) HWY_ATTR {
      return hn::Or(hn::ShiftLeft<1>(words), hn::ShiftRightSame(words_before, last_before));
    };
    for (std::int64_t i = 0; i < rows_; i += lanes) {
      const Vector spins = load(own + i);
      const Vector inside_up = load(inside_above_ + i), strings_up = load(strings_above_ + i);
      const Vector inside_down = load(&strips_.inside[first_ + i]);
      const Vector strings_down = load(&strips_.above_strings[first_ + i]);
      Vector direct_up = hn::OrAnd(inside_up, strings_up, short_strings);
      Vector direct_down = hn::OrAnd(inside_down, strings_down, short_strings);
      Vector up = hn::OrAnd(inside_up, strings_up, strings);
      Vector down = hn::OrAnd(inside_down, strings_down, strings);
      Vector right = with_right, right_before = with_right_before;
      Vector counted = hn::And(sites, first_lanes(rows_ - i));
      if constexpr (Drawn) {
        up = direct_up = hn::And(up, load(masks.down + i));
        down = direct_down = hn::And(down, load(masks.down + i + 1));
        right = hn::And(right, load(masks.right + i + 1));
        right_before = hn::And(right_before, load(masks_before.right + i + 1));
        const Vector across = hn::And(right, load(masks.right_strings + i + 1));
        const Vector across_before =
            hn::And(right_before, load(masks_before.right_strings + i + 1));
        const Vector along = hn::OrAnd(hn::And(up, load(masks.down_strings + i)), down,
                                       load(masks.down_strings + i + 1));
        counted = hn::AndNot(hn::OrAnd(hn::And(unlike_down, along), unlike_across,
                                       hn::Or(across, from_left(across, across_before))),
                             hn::And(counted, load(masks.spins + i + 1)));
      } else {
        counted = hn::AndNot(
            hn::And(hn::And(unlike_down, strings), hn::Or(strings_up, strings_down)), counted);
      }
      const BondStates to_right = states_of(
          hn::Xor3(spins, hn::ShiftRight<1>(spins), hn::ShiftLeftSame(load(after + i), last)),
          right);
      const BondStates to_left = states_of(hn::Xor(spins, from_left(spins, load(before + i))),
                                           from_left(right, right_before));
      const Vector differs_down = hn::Xor(spins, load(own + i + 1));
      const BondStates to_top{
          hn::OrAnd(load(string_above_ + at + i), hn::Xor(spins, load(own + i - 1)), direct_up),
          hn::Not(up)};
      const BondStates to_bottom{hn::OrAnd(load(string_below_ + at + i), differs_down, direct_down),
                                 hn::Not(down)};
      const BitNumbers<4> horizontal = deficit_of(to_left, to_right),
                          vertical = deficit_of(to_top, to_bottom);
      if constexpr (OneCoupling) {
        store(sum_of<8>(horizontal, vertical), vertical_, at + i);
      } else {
        store(horizontal, horizontal_, at + i);
        store(vertical, vertical_, at + i);
      }
      hn::StoreU(counted, d, counted_ + at + i);
      hn::StoreU(
          hn::AndNot(to_right.broken, hn::And(hn::And(right, counted), hn::ShiftRight<1>(counted))),
          d, aligned_across_ + at + i);
      hn::StoreU(
          hn::AndNot(differs_down, hn::And(hn::And(direct_down, counted),
                                           first_lanes(std::max<std::int64_t>(0, rows_ - 1 - i)))),
          d, aligned_down_ + at + i);
    }
  }

  template <int Most>
  static HWY_INLINE void store(const BitNumbers<Most>& numbers, Words* digits, std::int64_t at) {
    for (int k = 0; k < BitNumbers<Most>::digits; ++k)
      hn::StoreU(numbers.digit[k], Lanes{}, digits[k] + at);
  }

  /// The numbers from word `at` on, or those of the sites to their right.
  template <class Numbers, bool OfRight = false>
  static HWY_INLINE Numbers loaded(const Words* digits, std::int64_t at) {
    constexpr int shift = OfRight ? 1 : 0;
    Numbers numbers{};
    for (int k = 0; k < Numbers::digits; ++k)
      numbers.digit[k] = hn::ShiftRight<shift>(load(digits[k] + at));
    return numbers;
  }

  /// The deficits of pairs, whose second spin is to the right or below.
  template <bool Across, int MostOfRow, int MostOfColumn>
  HWY_INLINE void sum_pairs(std::int64_t i, BitNumbers<MostOfRow>& row,
                            BitNumbers<MostOfColumn>& column) const {
    const std::int64_t other = Across ? i : i + 1;
    row = sum_of<MostOfRow>(loaded<Horizontal>(horizontal_, i),
                            loaded<Horizontal, Across>(horizontal_, other));
    // A spin whose bond to the other is satisfied has a deficit of at most 6.
    using Own = BitNumbers<OneCoupling ? 6 : 4>;
    column = sum_of<MostOfColumn>(loaded<Own>(vertical_, i), loaded<Own, Across>(vertical_, other));
  }

  HWY_INLINE void count_sets(std::int64_t words) {
    for (Word* array : {counted_, aligned_across_, aligned_down_})
      std::fill_n(array + words, block_words + 1, 0);
    for (int k = 0; k < Horizontal::digits; ++k)
      std::fill_n(horizontal_[k] + words, block_words + 1, 0);
    for (Word* array : vertical_) std::fill_n(array + words, block_words + 1, 0);
    singles_.add(words, [&](std::int64_t i, Horizontal& row, Vertical& column) HWY_ATTR {
      row = loaded<Horizontal>(horizontal_, i);
      column = loaded<Vertical>(vertical_, i);
      return load(counted_ + i);
    });
    across_.add(words, [&](std::int64_t i, auto& row, auto& column) HWY_ATTR {
      sum_pairs<true>(i, row, column);
      return load(aligned_across_ + i);
    });
    down_.add(words, [&](std::int64_t i, auto& row, auto& column) HWY_ATTR {
      sum_pairs<false>(i, row, column);
      return hn::And(load(aligned_down_ + i), load(counted_ + i + 1));
    });
  }

  const Strips& strips_;
  const FlipRows& part_;
  std::int64_t first_;
  std::int64_t rows_;
  std::int64_t strings_before_ = 0;  ///< In a row, to the left of the columns at hand.
  Histogram<FlipSet::single> singles_;
  Histogram<FlipSet::pair_across> across_;
  Histogram<FlipSet::pair_down> down_;
  /// By row: Strips::inside and Strips::above_strings of the row above.
  Words inside_above_, strings_above_;
  // The rest have the words of one column after those of another.
  Words string_above_, string_below_;
  alignas(64) Words counted_, aligned_across_, aligned_down_;
  alignas(64) Words horizontal_[3], vertical_[Vertical::digits];
};

template <bool OneCoupling>
void count_flips_with(const Strips& strips, const FlipRows& part, FlipCounts& counts) {
  FlipCounter<OneCoupling>(strips, part).count(counts);
}

void count_flips(const Strips& strips, const FlipRows& part, FlipCounts& counts) {
  (part.one_coupling ? count_flips_with<true> : count_flips_with<false>)(strips, part, counts);
}

std::int64_t count_odd_strings(const Strings& strings) {
  std::int64_t count = 0;
  for (std::int64_t word = 0; word < strings.words; ++word)
    count += count_bits(strings.row(0)[word] ^ strings.row(strings.length)[word]);
  return count;
}
