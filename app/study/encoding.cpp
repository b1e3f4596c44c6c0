#include "app/study/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>

#include "model/error.hpp"

namespace ising_holes::study {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* from,
                                   const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(bytes);
  std::string output(4 * bytes.size(), '\0');
  char* in = input.data();
  char* out = output.data();
  std::size_t in_left = input.size();
  std::size_t out_left = output.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  output.resize(output.size() - out_left);
  return output;
}

/// A study file starts with an ASCII character or a mark, so its first bytes give a wide encoding
/// away.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return "UTF-16LE";
  return nullptr;
}

std::string decode_line(std::string_view line, int number) {
  const bool ascii = std::ranges::all_of(line, [](char c) { return (c & 0x80) == 0; });
  if (line.find("\033$") != std::string_view::npos) {
    throw InputError(
        fmt::format("line {} is in the encoding ISO-2022; save the file as UTF-8", number));
  }
  if (ascii || convert(line, "UTF-8", "UTF-16LE")) return std::string(line);
  if (const auto text = convert(line, "WINDOWS-1252")) return *text;
  throw InputError(fmt::format(
      "line {} is neither UTF-8 nor Windows-1252, but in another encoding, such as Shift-JIS; "
      "save the file as UTF-8",
      number));
}

}  // namespace

Decoded decode_text(std::string_view bytes) {
  std::optional<std::string> narrowed(bytes);
  if (const char* encoding = wide_encoding(bytes)) narrowed = convert(bytes, encoding);
  if (!narrowed || narrowed->find('\0') != std::string::npos) {
    throw InputError("this is not a text file, or it is cut short; save it as plain UTF-8 text");
  }
  std::string_view rest = *narrowed;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The end-of-file mark of DOS.

  Decoded decoded;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    const std::string utf8 = decode_line(line, number);
    if (utf8 != line) decoded.guessed = true;
    decoded.text += utf8 + '\n';
    rest.remove_prefix(line.size());
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest.size()));
  }
  return decoded;
}

}  // namespace ising_holes::study
