#pragma once

#include "app/api/verify.hpp"
#include "app/cli/output.hpp"

namespace ising_holes::cli {

/// Prints what the command `verify` found, and returns its exit code.
int print_findings(const std::vector<api::Findings>& all, Format format);

}  // namespace ising_holes::cli
