// Small numbers, one for each bit of a vector, and their histograms.

/// Numbers from 0 to Most. Each binary digit is a vector, with the lowest first.
template <int Most>
struct BitNumbers {
  static constexpr int digits = std::bit_width(static_cast<unsigned>(Most));

  [[nodiscard]] HWY_INLINE Vector digit_or_zero(int i) const {
    return i < digits ? digit[i < digits ? i : 0] : hn::Zero(Lanes{});
  }

  Vector digit[digits > 0 ? digits : 1];
};

/// It is right wherever the sum is at most Most.
template <int Most, int MostOfA, int MostOfB>
HWY_INLINE BitNumbers<Most> sum_of(const BitNumbers<MostOfA>& a, const BitNumbers<MostOfB>& b) {
  BitNumbers<Most> sum{};
  Vector carry = hn::Zero(Lanes{});
  HWY_UNROLL(4)
  for (int i = 0; i < BitNumbers<Most>::digits; ++i) {
    const Vector x = a.digit_or_zero(i), y = b.digit_or_zero(i);
    const Vector either = hn::Xor(x, y);
    sum.digit[i] = hn::Xor(either, carry);
    carry = hn::OrAnd(hn::And(x, y), either, carry);
  }
  return sum;
}

/// For each k, the bits of `mask` whose number has all the binary digits that k has.
template <int Most>
HWY_INLINE void with_digits(const BitNumbers<Most>& numbers, Vector mask,
                            Vector (&found)[Most + 1]) {
  found[0] = mask;
  HWY_UNROLL(16)
  for (int k = 1; k <= Most; ++k)
    found[k] = hn::And(found[k & (k - 1)], numbers.digit[__builtin_ctz(k)]);
}

/// Counts how many bits have each pair of numbers. It really counts those that have all the digits
/// of each pair, which takes one AND for each, and takes the larger numbers away at the end.
template <int MostOfRow, int MostOfColumn>
class BitHistogram {
 public:
  static constexpr int columns = MostOfColumn + 1;
  static constexpr int size = (MostOfRow + 1) * columns;

  HWY_INLINE BitHistogram() {
    for (Vector& sum : sums_) sum = hn::Zero(Lanes{});
  }

  /// read(i, row, column) sets the two numbers of the vector from word i on, and returns the bits
  /// that count.
  template <class Read>
  HWY_INLINE void add(std::int64_t words, Read read) {
    for (std::int64_t i = 0; i < words;) {
      Vector bytes[size];
      for (Vector& part : bytes) part = hn::Zero(Lanes{});
      for (const std::int64_t end = end_of_batch(i, words); i < end; i += lanes) {
        BitNumbers<MostOfRow> row{};
        BitNumbers<MostOfColumn> column{};
        Vector in_row[MostOfRow + 1], in_column[columns];
        const Vector mask = read(i, row, column);
        with_digits(column, mask, in_column);
        with_digits(row, mask, in_row);
        for (int r = 0; r <= MostOfRow; ++r) {
          HWY_UNROLL(16)
          for (int c = 0; c < columns; ++c) {
            const Vector both = MostOfRow == 0 ? in_column[c] : hn::And(in_row[r], in_column[c]);
            bytes[r * columns + c] = hn::Add(bytes[r * columns + c], count_in_bytes(both));
          }
        }
      }
      for (int k = 0; k < size; ++k) sums_[k] = hn::Add(sums_[k], sum_bytes(bytes[k]));
    }
  }

  /// Adds the counts, row by row.
  HWY_INLINE void add_to(std::int64_t* counts) const {
    std::array<std::int64_t, size> own;
    for (int k = 0; k < size; ++k) own[k] = sum_lanes(sums_[k]);
    for (int digit = 1; digit <= std::max(MostOfRow, MostOfColumn); digit *= 2) {
      for (int k = 0; k < size; ++k) {
        if ((k % columns & digit) != 0) own[k - digit] -= own[k];
      }
      for (int k = 0; k < size; ++k) {
        if ((k / columns & digit) != 0) own[k - digit * columns] -= own[k];
      }
    }
    for (int k = 0; k < size; ++k) counts[k] += own[k];
  }

 private:
  Vector sums_[size];
};
