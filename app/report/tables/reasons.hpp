#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/comparison/results.hpp"

/// The words for every analysis::Reason.
namespace ising_holes::report {

/// A sentence or two. For a value without an error it is a clause to follow "no error, since".
std::string explain(const analysis::Caution& caution);

using NamedReasons = std::vector<std::pair<std::string_view, analysis::Reason>>;

/// "xi2_vertical xi2_over_l: it cannot be told from zero", from the reason of each column.
std::string withheld_text(const NamedReasons& reasons);
/// The same from a reason for each entry of the table of quantities.
std::string withheld_text(const std::vector<analysis::Reason>& reasons);

/// "ok", "unconverged" or "incomplete".
std::string status_of(const analysis::PointEstimates& point);

/// Each with what it concerns, its cause and its cure.
std::vector<std::string> warning_texts(const std::vector<analysis::Warning>& warnings);

struct WithheldText {
  analysis::Group group;
  std::string text;
};

/// The cautions about what was found but is no answer. Those of one model and cause share one. The
/// cautions about maps follow.
std::vector<WithheldText> withheld_texts(const analysis::Results& results);

/// The cautions about the lattices that the collapse leaves out.
std::vector<WithheldText> collapse_cautions(const analysis::Results& results);

/// "2.1e+09 more spin updates, or 3.4 times those so far".
std::string work_text(double more_updates, double updates_so_far);

}  // namespace ising_holes::report
