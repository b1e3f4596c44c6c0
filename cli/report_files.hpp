#pragma once

#include <string>
#include <vector>

#include "analysis/results.hpp"
#include "study/own_files.hpp"
#include "study/stored_chains.hpp"

namespace ising_holes::cli {

/// Writes report.html and figures/. Returns what was left out and why, as all images are if gnuplot
/// is missing.
std::vector<std::string> write_report(const analysis::Results& results, const study::Study& study,
                                      const std::string& study_text,
                                      const std::vector<study::StoredChain>& chains,
                                      study::OwnFiles& files);

}  // namespace ising_holes::cli
