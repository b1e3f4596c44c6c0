#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "report/gnuplot.hpp"
#include "study/files.hpp"

namespace ising_holes::cli {

/// Writes <stem>.dat, and <stem>.gp, which draws `images` from it. A script that the user has
/// edited is first kept under a numbered name, with a warning.
void write_sources(const report::Figure& figure, const study::Path& stem,
                   const std::vector<std::string>& images);

std::vector<Option> plot_option();
/// The file of --plot, checked before any work is done.
std::optional<study::Path> read_plot(const Arguments& arguments);

/// Writes the image, with FILE.gp and FILE.dat beside it. Those two are written even if gnuplot
/// is missing, which is a FileError.
void write_plot(const report::Figure& figure, const study::Path& file);

}  // namespace ising_holes::cli
