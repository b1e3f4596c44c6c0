#pragma once

#include <string>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "app/report/tables/text.hpp"

/// The verdict and the answers, in words and tables for people.
namespace ising_holes::report {

std::string verdict_sentence(const analysis::Results& results);

/// Whose commands a text names.
enum class Reader { shell, python };

/// What was tested and what was not, and where a disagreement is worst.
std::string verdict_scope(const analysis::Results& results, Reader reader = Reader::shell);

/// The cautions that stand under the answers, each with its model if there are several.
std::vector<std::string> withheld_sentences(const analysis::Results& results);

/// Each test with its chi^2 and p-value, and the sentences that go under that table.
TextRows test_rows(const analysis::Verdict& verdict);
std::string test_notes(const analysis::Results& results);

/// For one model, a row for each answer. For several, a row or two for each model with a column for
/// each quantity, as far as `most_models`. Without any answer there is only the header.
TextRows answer_rows(const analysis::Results& results, std::size_t most_models);

}  // namespace ising_holes::report
