#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ising_holes::report {

struct Figure {
  std::string name{};     ///< For its files.
  std::string caption{};  ///< What to see in it.
  int width = 0;          ///< In pixels, at 96 to the inch.
  int height = 0;
  std::string commands{};  ///< For gnuplot. They plot the file named by the variable `data`.
  std::string data{};
};

inline constexpr int figure_width = 680;
inline constexpr int font_pixels = 14;

/// "svg", "pdf" or "png", by the file's ending. Throws InputError for any other.
std::string format_of(std::string_view file);

/// A gnuplot string that holds just this text, whatever quotes, backticks or newlines are in it.
std::string gnuplot_string(std::string_view text);

/// A script that, run in its folder, draws the figure from `data_file` into each of `images`. Their
/// extensions name their formats.
std::string script_of(const Figure& figure, const std::string& data_file,
                      const std::vector<std::string>& images);

/// The bytes of the image. Runs gnuplot without a shell and without touching a file. Throws
/// FileError, with gnuplot's complaint, if it is missing or fails.
std::string render(const Figure& figure, std::string_view format);

}  // namespace ising_holes::report
