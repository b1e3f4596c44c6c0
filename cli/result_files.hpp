#pragma once

#include "report/table.hpp"
#include "study/files.hpp"
#include "study/study.hpp"

namespace ising_holes::cli {

/// Writes results.csv, curves.csv and results.h5. The last has the document's fields as attributes
/// and each table as a group, with a described dataset for each column.
void write_result_files(const report::Document& document, const report::Table& curves,
                        const study::Study& study, const study::Path& folder);

}  // namespace ising_holes::cli
