#pragma once

#include <cstdint>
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

/// The answers in one table. For one model it has a row for each answer. For several it has a row
/// or two for each model, as far as `most_models`, and a column for each quantity.
TextRows answer_rows(const analysis::Results& results, std::size_t most_models = SIZE_MAX);

/// The answers in narrow tables: that one for one model, and for several one for each quantity.
std::vector<TextRows> narrow_answer_tables(const analysis::Results& results);

/// The answers and the cautions under them, each part after an empty line. Unless `all` is set they
/// are cut to fit one screen.
Text answers_text(const analysis::Results& results, bool all);

/// A line with what all the models share.
Text shared_model_text(const analysis::Results& results);

}  // namespace ising_holes::report
