#include "app/report/tables/verdict_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/comparison/answers.hpp"
#include "analysis/thresholds.hpp"
#include "app/report/figures/axes.hpp"
#include "app/report/tables/reasons.hpp"
#include "app/report/tables/summary.hpp"

namespace ising_holes::report {
namespace {

using analysis::Answer;
using analysis::Outcome;
using Words = std::vector<std::string>;

std::string p_value_text(double p_value) {
  return p_value < 1e-300 ? "<1e-300" : fmt::format("{:.2g}", p_value);
}

std::vector<std::pair<analysis::ChiSquared, const char*>> tests_of(
    const analysis::Verdict& verdict) {
  return {{verdict.energy_and_heat, "energy and specific heat"},
          {verdict.free_energy, "free energy"},
          {verdict.kinds, "energy by kind of bond"},
          {verdict.string_correlations, "correlations"},
          {verdict.maps, "maps"},
          {verdict.controls, "means that must be zero"}};
}

/// What a column or a series is, without its internal name.
std::string words_for(std::string quantity) {
  if (quantity.starts_with(series_name::control_prefix))
    return "a control variate, whose mean is zero if the update is right,";
  if (quantity == "correlation") return "the correlation of the strings";
  if (quantity == "map_energy") return "the energy in a group of like bonds";
  if (quantity == "map_heat") return "the share of the heat in a group of like bonds";
  for (const std::string_view kind : bond_kinds) {
    if (quantity.ends_with(kind))
      quantity.replace(quantity.size() - kind.size(), kind.size(),
                       fmt::format("in {} bonds", kind));
  }
  std::ranges::replace(quantity, '_', ' ');
  return "the " + quantity;
}

std::string worst_sentence(const analysis::Results& results) {
  const analysis::Verdict& verdict = results.verdict;
  if (!verdict.worst_point) return "";
  const analysis::Point& worst = results.points[*verdict.worst_point];
  return fmt::format("The largest pull is {}, of {} on {}{} at T = {:.6g} ({}).",
                     pull_text(verdict.worst_pull), words_for(verdict.worst_quantity),
                     results.has_one_model() ? "" : to_string(worst.group.geometry) + ", ",
                     to_string(worst.group.size), worst.temperature, worst.group.algorithm);
}

/// A hint is given only to a study that has not followed it.
std::string untested_free_energy(const analysis::Results& results, Reader reader) {
  const bool starts_at_zero = std::ranges::count(results.points, 0, &analysis::Point::beta) > 0;
  if (starts_at_zero) {
    return "The free energy was not tested, since no converged, overlapping temperatures lead on "
           "from beta = 0.";
  }
  return fmt::format(
      "The free energy was not tested; `{}` gives a study that does.",
      reader == Reader::python ? "plan(\"free-energy\", model)" : "ising-holes plan free-energy");
}

/// What the exact solution or the lattice itself leaves out of the comparison and the answers.
Words omissions_of(const analysis::Results& results) {
  Words sentences;
  const auto lacks_kinds = [](const analysis::Point& point) {
    return point.is_ok() && std::isfinite(point.exact.energy) &&
           std::isnan(point.exact_value("energy_string"));
  };
  if (const auto count = std::ranges::count_if(results.points, lacks_kinds); count > 0) {
    sentences.push_back(
        fmt::format("The energy by kind of bond was not tested at {}, where its exact values would "
                    "take too long.",
                    count_text(count, "point")));
  }
  const auto lacks_transition = [](Points own) { return !own[0].group.geometry.has_transition(); };
  if (const auto count = std::ranges::count_if(split_by_model(results.points), lacks_transition);
      count > 0) {
    sentences.push_back(fmt::format(
        "There is no Tc for {}, since no connected part of the lattice extends in two directions.",
        results.has_one_model() ? "this cell" : fmt::format("{} of the models", count)));
  }
  return sentences;
}

TextRows rows_of_one_model(const std::vector<Answer>& answers) {
  TextRows rows{{"quantity", "simulation", "exact", "pull", "from"}};
  for (const Answer& answer : answers) {
    std::string label(analysis::answer_label(answer.quantity));
    if (std::isfinite(answer.temperature))
      label += fmt::format(" at T = {:.6g}", answer.temperature);
    Words& row = rows.emplace_back(compared(answer.estimate, answer.exact));
    row.insert(row.begin(), label);
    row.push_back(answer.method);
  }
  return rows;
}

/// The columns of one quantity, with a row for the header and one for each model: the estimate, the
/// exact value and the pull, and then the temperature if the quantity has one.
TextRows columns_of(const analysis::AnswerQuantity& quantity, const std::vector<Answer>& answers,
                    const std::vector<Geometry>& geometries) {
  TextRows rows(1 + geometries.size(), Words(4));
  rows[0] = {std::string(quantity.label), "exact", "pull", ""};
  for (const Answer& answer : answers) {
    const auto geometry = std::ranges::find(geometries, answer.group.geometry);
    if (answer.quantity != quantity.name || geometry == geometries.end()) continue;
    Words& row = rows[1 + (geometry - geometries.begin())];
    std::ranges::copy(compared(answer.estimate, answer.exact), row.begin());
    if (!std::isfinite(answer.temperature)) continue;
    rows[0][3] = "at T";
    row[3] = fmt::format("{:.6g}", answer.temperature);
  }
  return rows;
}

/// The heading, and then what sets each model apart.
Words model_column(const std::vector<Geometry>& geometries) {
  const ModelLabels labels = plain_labels(geometries);
  Words column{"model"};
  for (const std::string& own : labels.own) column.push_back(own.empty() ? labels.shared : own);
  return column;
}

/// The columns of each quantity that any model has an answer for.
std::vector<TextRows> columns_by_quantity(const std::vector<Answer>& answers,
                                          const std::vector<Geometry>& geometries) {
  std::vector<TextRows> quantities;
  for (const analysis::AnswerQuantity& quantity : analysis::answer_table()) {
    if (std::ranges::count(answers, quantity.name, &Answer::quantity) > 0)
      quantities.push_back(columns_of(quantity, answers, geometries));
  }
  return quantities;
}

}  // namespace

std::string verdict_sentence(const analysis::Results& results) {
  const analysis::Verdict& verdict = results.verdict;
  const char* standard = results.formula == exact::Formula::printed
                             ? "the formula as the paper prints it"
                             : "the exact solution";
  const std::size_t all = results.points.size();
  if (verdict.outcome == Outcome::inconclusive) {
    const bool any_ok = std::ranges::any_of(results.points, &analysis::Point::is_ok);
    return fmt::format("The comparison is inconclusive, since {}.",
                       any_ok ? "no converged point has an exact value"
                              : "no point is both complete and converged");
  }
  if (verdict.points == 0) return "The update is faulty: means that must be zero are not.";
  if (verdict.outcome == Outcome::disagree)
    return fmt::format("The simulation disagrees with {}.", standard);
  const std::string where =
      verdict.points < all
          ? fmt::format("the {} of {} points that could be tested", verdict.points, all)
      : all == 1 ? "its one point"
                 : fmt::format("all {} points", all);
  return fmt::format("The simulation agrees with {} at {}.", standard, where);
}

std::string verdict_scope(const analysis::Results& results, Reader reader) {
  const analysis::Verdict& verdict = results.verdict;
  if (verdict.outcome == Outcome::inconclusive) return "";
  Words tested;
  Words failed;
  for (const auto& [test, subject] : tests_of(verdict)) {
    if (test.degrees > 0) tested.push_back(fmt::format("the {}", subject));
    if (test.p_value() < analysis::threshold::false_alarm_rate) failed.push_back(tested.back());
  }
  Words sentences;
  if (verdict.outcome == Outcome::disagree) {
    if (!failed.empty()) sentences.push_back(fmt::format("It fails in {}.", listed(failed)));
    sentences.push_back(worst_sentence(results));
  }
  if (!tested.empty()) sentences.push_back(fmt::format("Tested: {}.", fmt::join(tested, "; ")));
  for (std::string& omission : omissions_of(results)) sentences.push_back(std::move(omission));
  if (verdict.free_energy.degrees == 0) sentences.push_back(untested_free_energy(results, reader));
  return fmt::to_string(fmt::join(sentences, " "));
}

std::vector<std::string> withheld_sentences(const analysis::Results& results) {
  Words sentences;
  std::vector<WithheldText> texts = withheld_texts(results);
  if (results.collapse.is_sought)
    std::ranges::copy(collapse_cautions(results), std::back_inserter(texts));
  for (const auto& [group, text] : texts)
    sentences.push_back(results.has_one_model() ? text : to_string(group.geometry) + ": " + text);
  return sentences;
}

TextRows test_rows(const analysis::Verdict& verdict) {
  TextRows rows{{"test", "chi^2", "degrees of freedom", "p-value"}};
  for (const auto& [test, subject] : tests_of(verdict)) {
    if (test.degrees > 0)
      rows.push_back({subject, fmt::format("{:.1f}", test.value), fmt::to_string(test.degrees),
                      p_value_text(test.p_value())});
  }
  if (rows.size() == 1) return rows;
  rows.push_back({"the worst single result", "", "", p_value_text(verdict.outlier_p_value)});
  rows.push_back({"all of these together", "", "", p_value_text(verdict.p_value)});
  return rows;
}

std::string test_notes(const analysis::Results& results) {
  return fmt::format(
      "A p-value is the chance that a correct simulation is as far off. The verdict is a "
      "disagreement if the last is below {}. {}",
      analysis::threshold::false_alarm_rate, worst_sentence(results));
}

TextRows answer_rows(const analysis::Results& results, std::size_t most_models) {
  if (results.has_one_model()) return rows_of_one_model(results.answers);
  std::vector<Geometry> geometries = analysis::models_with(results.answers);
  geometries.resize(std::min(geometries.size(), most_models));
  if (geometries.empty()) return {{"model"}};
  const std::vector<TextRows> quantities = columns_by_quantity(results.answers, geometries);
  // A page has room for the exact values of two quantities. With more, they go in the next row.
  const bool exact_below = quantities.size() > 2;
  const Words models = model_column(geometries);
  TextRows rows;
  for (std::size_t i = 0; i <= geometries.size(); ++i) {
    Words own{models[i]};
    Words below{"exact"};
    for (const TextRows& columns : quantities) {
      own.insert(own.end(), columns[i].begin(), columns[i].begin() + (exact_below ? 1 : 3));
      if (!columns[0][3].empty()) own.push_back(columns[i][3]);
      below.push_back(columns[i][1]);
      below.resize(own.size());
    }
    rows.push_back(own);
    if (exact_below && i > 0) rows.push_back(below);
  }
  return rows;
}

std::vector<TextRows> narrow_answer_tables(const analysis::Results& results) {
  if (results.answers.empty()) return {};
  if (results.has_one_model()) return {rows_of_one_model(results.answers)};
  const std::vector<Geometry> geometries = analysis::models_with(results.answers);
  const Words models = model_column(geometries);
  std::vector<TextRows> tables = columns_by_quantity(results.answers, geometries);
  for (TextRows& rows : tables) {
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i].insert(rows[i].begin(), models[i]);
    std::erase_if(rows, [](const Words& row) { return row[1].empty(); });
  }
  return tables;
}

Text answers_text(const analysis::Results& results, bool all) {
  const std::size_t most_models = all ? SIZE_MAX : 10;
  const std::size_t most_cautions = all ? SIZE_MAX : 4;
  Text text;
  if (!results.answers.empty()) text += Text("\n") + answer_rows(results, most_models);
  if (analysis::models_with(results.answers).size() > most_models)
    text += "The further models are in answers.csv.\n";
  const Words cautions = withheld_sentences(results);
  if (!cautions.empty()) text += "\n";
  for (std::size_t i = 0; i < std::min(cautions.size(), most_cautions); ++i)
    text += Paragraph{cautions[i], 2};
  if (cautions.size() <= most_cautions) return text;
  return text + fmt::format("The report lists {} more.\n", cautions.size() - most_cautions);
}

Text shared_model_text(const analysis::Results& results) {
  std::vector<Geometry> geometries;
  for (const Points own : split_by_model(results.points))
    geometries.push_back(own[0].group.geometry);
  return plain_labels(geometries).shared + '\n';
}

}  // namespace ising_holes::report
