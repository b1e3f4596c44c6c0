#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "app/report/figures/chart.hpp"
#include "app/report/figures/label.hpp"

/// Turns figures into gnuplot's scripts, and runs gnuplot on them.
namespace ising_holes::report {

/// Returns the bytes of a figure's image as "svg", "pdf" or "png", or throws FileError. It may be
/// called from several threads at once.
using Renderer = std::function<std::string(const Figure& figure, std::string_view format)>;

/// The usual Renderer. It runs gnuplot without a shell and without touching a file, and its
/// FileError has gnuplot's complaint.
std::string render(const Figure& figure, std::string_view format);

/// A figure in gnuplot's language.
struct GnuplotSource {
  int width = 0;  ///< In pixels, at 96 to the inch.
  int height = 0;
  std::string commands{};  ///< They plot the file named by the variable `data`.
  std::string data{};
};

GnuplotSource gnuplot_source(const Figure& figure);
GnuplotSource gnuplot_source(const std::string& title, const Chart& chart);
GnuplotSource gnuplot_source(const std::string& title, const LatticePicture& picture);
GnuplotSource gnuplot_source(const std::string& title, const MapPicture& picture);
GnuplotSource gnuplot_source(const std::string& title, const SpinPicture& picture);

inline constexpr int figure_width = 680;
inline constexpr int font_pixels = 14;

/// "svg", "pdf" or "png", by the file's ending. Throws InputError for any other.
std::string format_of(std::string_view file);

/// A gnuplot string that holds just this text, whatever quotes, backticks or newlines are in it.
std::string gnuplot_string(std::string_view text);

/// A gnuplot string that sets the label, in enhanced text.
std::string gnuplot_string(const Label& label);

/// A script that, run in its folder, draws the figure from `data_file` into each of `images`. Their
/// extensions name their formats.
std::string script_of(const GnuplotSource& source, const std::string& data_file,
                      const std::vector<std::string>& images);

/// The bytes of the image, as for render.
std::string run_gnuplot(const GnuplotSource& source, std::string_view format);

}  // namespace ising_holes::report
