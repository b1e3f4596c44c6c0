#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "analysis/comparison/results.hpp"

namespace ising_holes::analysis {

struct AnswerQuantity {
  std::string_view name;
  std::string_view label;  ///< For tables that people read.
};

/// In the order of a model's answers.
std::span<const AnswerQuantity> answer_table();
/// A quantity that is no answer has the label `otherwise`.
std::string_view answer_label(std::string_view quantity, std::string_view otherwise = {});

/// Adds for each model and quantity the estimate with the least error among those whose error holds
/// against the infinite lattice. The free energy is instead that of the largest lattice, at the
/// lowest temperature that the steps reach. The exact solution only judges which estimates qualify.
/// What has estimates, but none that qualifies, is listed as withheld.
void add_answers(Results& results);

/// The models of these sorted answers, each once.
std::vector<Geometry> models_with(std::span<const Answer> answers);

}  // namespace ising_holes::analysis
