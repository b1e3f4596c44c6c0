#pragma once

#include <vector>

#include "analysis/comparison/study_work.hpp"

namespace ising_holes::analysis {

/// Adds what a study needs to give T_c from its crossings, or the amplitude from its windows.
void advise_on_scaling(const Results& results, const StudyWork& work, const Scaling& scaling,
                       std::vector<Warning>& warnings);

}  // namespace ising_holes::analysis
