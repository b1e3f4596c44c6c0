#pragma once

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "exact/solution.hpp"
#include "study/files.hpp"
#include "study/study.hpp"

/// What `run` and `analyze` both end in.
namespace ising_holes::cli {

struct Conclusion {
  exact::Formula formula = exact::Formula::corrected;
  Format format = Format::table;
  bool report = true;
};

std::vector<Option> conclusion_options();
Conclusion read_conclusion(const Arguments& arguments);

/// Analyzes what is stored, writes the results and the report, and prints the tables and the
/// verdict. Those are printed even if the files cannot be written. Returns the exit code.
int conclude(const study::Study& study, const study::Path& folder, const Conclusion& conclusion);

}  // namespace ising_holes::cli
