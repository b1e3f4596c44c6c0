#pragma once

#include "app/report/render/gnuplot.hpp"

namespace ising_holes::cli {

/// The whole command line. Returns the exit code. It takes the process over as the program does: it
/// sets signal handlers, some of which end the process, and may start and end MPI.
int run_program(int argc, char** argv, const report::Renderer& renderer = report::render);

}  // namespace ising_holes::cli
