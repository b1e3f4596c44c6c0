#pragma once

#include "report/table.hpp"
#include "study/own_files.hpp"

namespace ising_holes::cli {

/// Writes results.csv, curves.csv and results.h5. The last has the document's fields as attributes
/// and each table as a group, with a described dataset for each column. If the results are not
/// those that the folder had, its report and figures are removed first.
void write_result_files(const report::Document& document, const report::Table& curves,
                        const std::string& study_text, study::OwnFiles& files);

}  // namespace ising_holes::cli
