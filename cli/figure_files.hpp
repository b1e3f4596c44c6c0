#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "report/gnuplot.hpp"
#include "study/files.hpp"

namespace ising_holes::cli {

std::vector<Option> plot_option();
/// The file of --plot, checked before any work is done.
std::optional<study::Path> read_plot(const Arguments& arguments);

/// Writes the image, with FILE.gp and FILE.dat beside it. Those two are written even if gnuplot
/// is missing, which is a FileError.
void write_plot(const report::Figure& figure, const study::Path& file);

}  // namespace ising_holes::cli
