#pragma once

#include <string>

#include "analysis/comparison/results.hpp"
#include "app/report/tables/table.hpp"

/// A study's results as tables for programs.
namespace ising_holes::report {

/// The points, the verdict with its statistics, and all further tables but the curves. It holds no
/// time and no path, so equal studies give equal documents.
Document document_of(const analysis::Results& results, const std::string& title);

/// The reweighted curves, by rising temperature.
Table curve_table(const analysis::Results& results);

}  // namespace ising_holes::report
