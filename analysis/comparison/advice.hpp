#pragma once

#include <string>
#include <vector>

#include "analysis/comparison/study_work.hpp"

/// Warnings, each with its cause, the change to the study that cures it, and the cost of that.
namespace ising_holes::analysis {

/// "T = 1.2, 1.3", or "7 temperatures from 1.2 to 1.8".
std::string temperatures_text(const std::vector<double>& temperatures);

/// The results must have their answers. What does not prevent an answer, a point or the free
/// energy gets no warning, and is left to the cautions under its table.
void add_advice(Results& results);

/// Adds what a study needs to give T_c from its crossings, or the amplitude from its windows.
void advise_on_scaling(const Results& results, const StudyWork& work, const Scaling& scaling,
                       std::vector<Warning>& warnings);

}  // namespace ising_holes::analysis
