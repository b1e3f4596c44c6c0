// Readers of a band's up spins and broken bonds, for counting. Vectors run down the rows.
// of_plane(plane, i) gives a vector from word i on, and mask(i) the bits of that vector that count.

/// Words in plane 0, and the distance to the same words in the next plane.
struct UpSpins {
  [[nodiscard]] HWY_INLINE Vector of_plane(int plane, std::int64_t i) const {
    return load(spins + plane * stride + i);
  }
  [[nodiscard]] static HWY_INLINE Vector mask(std::int64_t /*i*/) {
    return hn::Set(Lanes{}, all_bits);
  }

  const Word* spins;
  std::int64_t stride;
};

struct BrokenHorizontalBonds {
  [[nodiscard]] HWY_INLINE Vector of_plane(int plane, std::int64_t i) const {
    const Vector spins = own.of_plane(plane, i);
    return hn::Xor3(spins, hn::ShiftRight<1>(spins),
                    hn::ShiftLeftSame(next.of_plane(plane, i), last_site));
  }
  [[nodiscard]] HWY_INLINE Vector mask(std::int64_t /*i*/) const {
    return hn::Set(Lanes{}, with_bond);
  }

  UpSpins own;
  UpSpins next;
  int last_site;
  Word with_bond;
};

/// In the strips, and in strings of a single bond.
struct BrokenVerticalBonds {
  [[nodiscard]] HWY_INLINE Vector of_plane(int plane, std::int64_t i) const {
    return hn::Xor(own.of_plane(plane, i), own.of_plane(plane, i + 1));
  }
  [[nodiscard]] HWY_INLINE Vector mask(std::int64_t i) const {
    return hn::OrAnd(load(inside + i), load(above_strings + i), hn::Set(Lanes{}, short_strings));
  }

  UpSpins own;
  const Word* inside;
  const Word* above_strings;
  Word short_strings;
};

struct BrokenStringBonds : UpSpins {
  [[nodiscard]] HWY_INLINE Vector of_plane(int plane, std::int64_t i) const {
    return hn::Xor(UpSpins::of_plane(plane, i), UpSpins::of_plane(plane, i + row_words));
  }

  std::int64_t row_words;
};

/// Those of some bonds that are marked in an array.
template <class Bonds>
struct Marked : Bonds {
  [[nodiscard]] HWY_INLINE Vector mask(std::int64_t i) const {
    return hn::And(Bonds::mask(i), load(marks + i));
  }

  const Word* marks;
};

template <class Bonds>
HWY_INLINE Marked<Bonds> only(const Bonds& bonds, const Word* marks) {
  return {bonds, marks};
}

/// The readers of one column of a band. They know nothing of a drawn cell's masks.
struct BandColumn {
  HWY_INLINE BandColumn(const Strips& strips, const Band& band, std::int64_t column)
      : up{strips.column(column) + band.first_row, strips.plane_words},
        right{up,
              {strips.column(strips.next(column)) + band.first_row, strips.plane_words},
              static_cast<int>(strips.width(column) - 1),
              strips.with_right_bond(column)},
        down{up, &strips.inside[band.first_row], &strips.above_strings[band.first_row],
             strips.short_strings(column)} {}

  UpSpins up;
  BrokenHorizontalBonds right;
  BrokenVerticalBonds down;
};

/// Counts the bits in `count` words of plane 0 that are set, or else those that are clear.
template <bool Set, class Bits>
HWY_INLINE void count_in_spins(const Bits bits, std::int64_t count, BitCounter& counter) {
  for (std::int64_t i = 0; i < count; counter.widen()) {
    for (const std::int64_t end = end_of_batch(i, count); i < end; i += lanes) {
      const Vector mask = hn::And(bits.mask(i), first_lanes(count - i));
      counter.add(Set ? hn::And(bits.of_plane(0, i), mask) : hn::AndNot(bits.of_plane(0, i), mask));
    }
  }
}
