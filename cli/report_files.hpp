#pragma once

#include <string>
#include <vector>

#include "analysis/results.hpp"
#include "study/files.hpp"
#include "study/study.hpp"

namespace ising_holes::cli {

/// Writes report.html and figures/. Returns what was left out and why, as all images are if gnuplot
/// is missing.
std::vector<std::string> write_report(const analysis::Results& results, const study::Study& study,
                                      const study::Path& folder);

}  // namespace ising_holes::cli
