#pragma once

#include "cli/command.hpp"

/// Each command has a file of its own, with its help and examples.
namespace ising_holes::cli {

Command init_command();
Command run_command();
Command status_command();
Command analyze_command();
Command exact_command();
Command critical_command();
Command crossover_command();
Command verify_command();

}  // namespace ising_holes::cli
