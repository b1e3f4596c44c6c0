#pragma once

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "exact/solution.hpp"
#include "study/own_files.hpp"
#include "study/stored_chains.hpp"

/// What `run` and `analyze` both end in.
namespace ising_holes::cli {

struct Conclusion {
  exact::Formula formula = exact::Formula::corrected;
  Format format = Format::table;
  bool report = true;
  bool all_chains = false;
};

std::vector<Option> conclusion_options();
Conclusion read_conclusion(const Arguments& arguments);

/// Analyzes what is stored, writes the results and the report, and prints the tables and the
/// verdict. Those are printed even if the files cannot be written. Returns the exit code.
int conclude(const study::Study& study, const std::vector<study::StoredChain>& chains,
             study::OwnFiles& files, const Conclusion& conclusion);

/// Says what the folder holds besides the study's chains.
void mention_other_chains(const study::Study& study, const study::Path& folder);

}  // namespace ising_holes::cli
