#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/study_estimates.hpp"

/// Warnings in words, each with what to do about it.
namespace ising_holes::analysis {

/// "N = 6, m = 4, n = 4, J = 1, J' = 1 at 4x24 (wolff)".
std::string to_string(const Group& group);

/// "T = 1.2, 1.3", or "7 temperatures from 1.2 to 1.8".
std::string temperatures_text(const std::vector<double>& temperatures);

/// A length to advise, rounded up to two digits. It is undefined if no one could run so many
/// sweeps.
double practical_sweeps(const Samples& samples, double sweeps);

/// Two neighbouring temperatures whose energies overlap too little.
struct Gap {
  double hotter_beta;
  double colder_beta;
  double overlap;
};

std::string gap_advice(const Group& group, std::span<const Gap> gaps);

/// One warning for each kind of trouble among the points of one group.
std::vector<std::string> point_advice(std::span<const Simulation> simulations,
                                      std::span<const PointEstimates> points);

}  // namespace ising_holes::analysis
