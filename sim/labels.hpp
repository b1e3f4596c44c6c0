#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/bits.hpp"

namespace ising_holes::sim {

/// The most rows in a band. A column of words then has at most 64 x 256 labels, which fit 16 bits,
/// and near T_c its work fits a first-level cache of 32 KB.
inline constexpr std::int64_t band_rows = 256;

/// Names a part of a cluster within its band. Labels rise in the order of the band's words.
using Label = std::uint32_t;
/// A label, counted from the first of its column.
using ShortLabel = std::uint16_t;

/// The label of each site in a word.
struct alignas(64) RowLabels {
  std::array<ShortLabel, 64> of;
};

/// The labels of a word in the first or the last row of a band.
using EdgeLabels = std::array<ShortLabel, 64>;

/// Room for the label of each run of a word from index 1 on, and for vectors that overrun.
using RunLabels = std::array<ShortLabel, 80>;

/// How the runs of one word get their labels.
struct RowRuns {
  Word starts;   ///< The first site of each run.
  Word sources;  ///< One site in each run. The run takes the label above it, unless it is fresh.
  Word fresh;    ///< The sources that take a new label.
  Word joins;    ///< Other sites whose run belongs with the label above them.
};

template <class T>
using ByRow = std::array<T, band_rows>;

/// RowRuns for a whole column. `sources` has a clear word after the last row.
struct ColumnRuns {
  std::int64_t rows;
  std::int64_t last_site;
  const Word* fresh;
  alignas(64) ByRow<Word> starts;
  ByRow<Word> joins;
  std::array<Word, band_rows + 1> sources;
};

/// The labels of the first and the last site in each word of a column.
struct ColumnSides {
  ByRow<ShortLabel> left;
  ByRow<ShortLabel> right;
};

/// What a column of a band tells the seams above and below it.
struct ColumnEdges {
  EdgeLabels top;
  EdgeLabels bottom;
  Label first_label;
};

/// Pairs of different labels of a column that belong to one cluster.
struct Pairs {
  /// A word has fewer than 64, and vectors overrun by less than that.
  static constexpr std::int64_t capacity = 64 * (band_rows + 1);
  std::array<ShortLabel, capacity> low;
  std::array<ShortLabel, capacity> high;
};

/// Pairs of labels along an edge, less each that repeats the one before it, as most do where a
/// large cluster crosses. Adding one takes no branch.
template <std::size_t Capacity>
class DistinctPairs {
 public:
  void add(Label first, Label second) {
    const Word pair = Word{first} << 32 | second;
    pairs_[size_] = pair;
    size_ += pair != last_ ? 1 : 0;
    last_ = pair;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Label first(std::size_t i) const { return static_cast<Label>(pairs_[i] >> 32); }
  [[nodiscard]] Label second(std::size_t i) const { return static_cast<Label>(pairs_[i]); }

 private:
  std::array<Word, Capacity> pairs_;
  std::size_t size_ = 0;
  Word last_ = all_bits;
};

}  // namespace ising_holes::sim
