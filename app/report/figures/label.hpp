#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ising_holes::report {

/// A stretch of a label that is set in one way.
struct TextRun {
  enum Position { normal, subscript, superscript };

  std::string text{};
  bool italic = false;
  Position position = normal;
  bool code = false;  ///< Only prose has it, and no figure.

  bool operator==(const TextRun&) const = default;
};

/// The notation that shows a user's words as they are.
std::string literal(std::string_view text);

/// A title, an axis's label or a legend's entry, as the runs that every renderer reads.
struct Label {
  /// Reads the notation of the figures' sources. `{/:Italic T}` is in italics, `_c` and `_{max}`
  /// are subscripts, and `^2` and `^{1/ν}` are superscripts. Every other character stands for
  /// itself, as does any after a backslash.
  explicit Label(std::string_view notation);

  /// The text alone, without its setting.
  [[nodiscard]] std::string plain() const;

  std::vector<TextRun> runs;
};

}  // namespace ising_holes::report
