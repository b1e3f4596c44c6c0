// The broken bonds and the up spins of the extra colourings of a band. A colouring is an XOR of
// planes, and so is the set of its broken bonds. Vectors run down the rows.

/// A count for each extra colouring.
class ColouringCounter {
 public:
  HWY_INLINE ColouringCounter() {
    for (Vector& sum : sums_) sum = hn::Zero(Lanes{});
  }

  /// Counts `count` words of a reader.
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

HWY_INLINE void count_in_strings(const Strings& strings, ColouringCounter& broken) {
  broken.add(BrokenStringBonds{{strings.row(0), strings.plane_words}, strings.words},
             strings.length * strings.words);
}

/// Moves the string bonds from the counts of the two directions to their own.
HWY_NOINLINE void set_broken_strings_apart(const Strips& strips, const Band& band,
                                           Observation& observation) {
  ColouringCounter right;
  ColouringCounter down;
  for (std::int64_t column = 0; strips.lattice.mixes_bonds && column < strips.columns; ++column) {
    const BandColumn own(strips, band, column);
    const ColumnMasks::Rows masks = strips.masks_from(column, band.first_row);
    if (strips.lattice.cell) right.add(only(own.right, masks.right_strings), band.rows);
    down.add(only(own.down, masks.down_strings), band.rows);
  }
  if (band.strings.strips > 0) count_in_strings(band.strings, down);
  for (std::size_t j = 0; j < extra_colourings.size(); ++j) {
    ColouringCounts& counts = observation.colourings[j];
    counts.broken_horizontal -= right.total(j);
    counts.broken_vertical -= down.total(j);
    counts.broken_string = right.total(j) + down.total(j);
  }
}

void count_colourings(const Strips& strips, const Band& band, Observation& observation) {
  ColouringCounter horizontal;
  ColouringCounter vertical;
  ColouringCounter up;
  for (std::int64_t column = 0; column < strips.columns; ++column) {
    const BandColumn own(strips, band, column);
    if (strips.lattice.cell) {
      const ColumnMasks::Rows masks = strips.masks_from(column, band.first_row);
      horizontal.add(only(own.right, masks.right), band.rows);
      vertical.add(only(own.down, masks.down), band.rows);
    } else {
      horizontal.add(own.right, band.rows);
      vertical.add(own.down, band.rows);
    }
    up.add(own.up, band.rows);
  }
  if (const Strings& strings = band.strings; strings.strips > 0) {
    count_in_strings(strings, vertical);
    up.add(UpSpins{strings.row(1), strings.plane_words}, (strings.length - 1) * strings.words);
  }
  for (std::size_t j = 0; j < extra_colourings.size(); ++j) {
    observation.colourings[j] = {horizontal.total(j), vertical.total(j), 0, up.total(j)};
  }
  if (strips.lattice.strings_apart) set_broken_strings_apart(strips, band, observation);
}
