// The broken bonds and the up spins of the extra colourings of a band. A colouring is an XOR of
// planes, and so is the set of its broken bonds. Vectors run down the rows.

/// A count for each extra colouring.
class ColouringCounter {
 public:
  HWY_INLINE ColouringCounter() {
    for (Vector& sum : sums_) sum = hn::Zero(Lanes{});
  }

  /// Counts `count` words. bits.of_plane(plane, i) gives a vector of them from word i on, and
  /// bits.mask(i) the bits of that vector that count.
  template <class Bits>
  HWY_INLINE void add(const Bits bits, std::int64_t count) {
    for (std::int64_t i = 0; i < count;) {
      Vector bytes[colourings];
      for (Vector& one : bytes) one = hn::Zero(Lanes{});
      for (const std::int64_t end = end_of_batch(i, count); i < end; i += lanes) {
        const Vector mask = hn::And(bits.mask(i), first_lanes(count - i));
        Vector planes[colour_planes];
        for (int plane = 0; plane < colour_planes; ++plane)
          planes[plane] = hn::And(bits.of_plane(plane, i), mask);
        HWY_UNROLL(16)
        for (std::size_t j = 0; j < colourings; ++j) {
          bytes[j] = hn::Add(bytes[j], count_in_bytes(combine(planes, chosen_planes[j])));
        }
      }
      for (std::size_t j = 0; j < colourings; ++j)
        sums_[j] = hn::Add(sums_[j], sum_bytes(bytes[j]));
    }
  }

  [[nodiscard]] HWY_INLINE std::int64_t total(std::size_t colouring) const {
    return sum_lanes(sums_[colouring]);
  }

 private:
  static constexpr std::size_t colourings = extra_colourings.size();
  /// A copy, since in position-independent code GCC reads the shared array when the program runs.
  static constexpr std::array chosen_planes = extra_colourings;

  static HWY_INLINE Vector combine(const Vector* planes, int chosen) {
    Vector sum = hn::Zero(Lanes{});
    for (int plane = 0; plane < colour_planes; ++plane) {
      if ((chosen >> plane & 1) != 0) sum = hn::Xor(sum, planes[plane]);
    }
    return sum;
  }

  Vector sums_[colourings];
};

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

void count_colourings(const Strips& strips, const Band& band, Observation& observation) {
  ColouringCounter horizontal;
  ColouringCounter vertical;
  ColouringCounter up;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const UpSpins own{strips.column(column) + band.first_row, strips.plane_words};
    const UpSpins next{strips.column(strips.next(column)) + band.first_row, strips.plane_words};
    horizontal.add(BrokenHorizontalBonds{own, next, static_cast<int>(strips.width(column) - 1),
                                         strips.with_right_bond(column)},
                   band.rows);
    vertical.add(
        BrokenVerticalBonds{own, &strips.inside[band.first_row],
                            &strips.above_strings[band.first_row], strips.short_strings(column)},
        band.rows);
    up.add(own, band.rows);
  }
  if (const Strings& strings = band.strings; strings.strips > 0) {
    vertical.add(BrokenStringBonds{{strings.row(0), strings.plane_words}, strings.words},
                 strings.length * strings.words);
    up.add(UpSpins{strings.row(1), strings.plane_words}, (strings.length - 1) * strings.words);
  }
  for (std::size_t j = 0; j < extra_colourings.size(); ++j) {
    observation.colourings[j] = {horizontal.total(j), vertical.total(j), up.total(j)};
  }
}
