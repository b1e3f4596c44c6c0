#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "app/report/tables/text.hpp"

/// A study's results in words and tables for people. The terminal and the page share them.
namespace ising_holes::report {

using Points = std::span<const analysis::Point>;

/// The estimate, the exact value and, if the error can be trusted, the pull.
std::vector<std::string> compared(const analysis::Estimate& estimate, double exact,
                                  bool trusted = true);

/// Sorted points, cut wherever the group changes, or the model.
std::vector<Points> split_by_group(Points points);
std::vector<Points> split_by_model(Points points);

/// "4x24, 3168 spins, swendsen-wang, improved", from the points of one group.
std::string group_heading(Points points);

/// Each takes the points of one group. A table with nothing to show has only its header.
TextRows comparison_rows(Points group);
TextRows free_energy_rows(Points group);
TextRows magnetic_rows(Points group);

/// Each is empty if the group shows no such peak.
std::string peak_sentence(const analysis::Results& results, const analysis::Group& group);
std::string susceptibility_peak_sentence(const analysis::Results& results,
                                         const analysis::Group& group);

inline constexpr std::string_view same_sizes_note =
    "Under \"same sizes\" is what each method gives from the exact values of these very lattices.";

std::string scaling_heading(const analysis::Scaling& scaling);
TextRows scaling_rows(const analysis::Scaling& scaling);

/// A row for each lattice, or for each model if the lattices are many, in a dozen lines at most.
Text overview_text(const analysis::Results& results);

/// All the tables, within the width of the page.
Text tables_text(const analysis::Results& results);

}  // namespace ising_holes::report
