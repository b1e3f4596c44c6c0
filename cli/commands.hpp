#pragma once

#include "cli/command.hpp"

/// Each command has a file of its own, with its help and examples.
namespace ising_holes::cli {

Command exact_command();
Command critical_command();
Command verify_command();

}  // namespace ising_holes::cli
