#pragma once

#include "app/api/call.hpp"
#include "app/report/render/gnuplot.hpp"

namespace ising_holes::api {

/// Draws the figure into a .svg, .pdf or .png file, with its gnuplot script FILE.gp and its data
/// FILE.dat beside it. Those two are written even if the renderer fails, which is a FileError.
void write_plot(const report::Figure& figure, const Path& file,
                const report::Renderer& renderer = report::render, const Warn& warn = {});

}  // namespace ising_holes::api
