#pragma once

#include <string>
#include <string_view>

namespace ising_holes::study {

struct Decoded {
  std::string text;
  bool guessed = false;  ///< Was a line read as Windows-1252? Other code pages look the same.
};

/// Text as editors save it, in UTF-8 with "\n" line ends and no byte-order mark. UTF-16 and UTF-32
/// are known by their mark or their zero bytes; a line that is not UTF-8 is read as Windows-1252.
/// Throws InputError for what is not text.
Decoded decode_text(std::string_view bytes);

}  // namespace ising_holes::study
