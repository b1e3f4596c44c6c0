#pragma once

#include <string>
#include <vector>

#include "analysis/estimates.hpp"

namespace ising_holes::analysis {

/// A reason with what its sentence needs. The comment of each Reason says which members it fills.
/// A new reason takes an enumerator there, and a sentence in app/report/tables/reasons.cpp.
struct Caution {
  Reason reason = Reason::none;
  std::string subject{};  ///< The name of a quantity or a kind of bond, or a solver's refusal.
  std::vector<Size> sizes{};
  std::vector<double> numbers{};
  Reason cause = Reason::none;  ///< Why the values behind it have no errors.
  bool withholds_tc = false;    ///< It may be why a study does not give T_c.

  bool operator==(const Caution&) const = default;
};

}  // namespace ising_holes::analysis
