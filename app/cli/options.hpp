#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "app/api/call.hpp"
#include "app/cli/command.hpp"
#include "app/cli/output.hpp"
#include "app/study/temperature.hpp"
#include "exact/solution.hpp"
#include "model/model.hpp"

/// Options that several commands share: their declarations, and the readers of their values.
namespace ising_holes::cli {

std::vector<Option> model_options(Option::Use geometry = Option::required);
/// The product of the lists, or with --paired their items in step, in the order given. Empty if no
/// model option was given.
std::vector<Model> read_models(const Arguments& arguments);

/// -T and --unit.
std::vector<Option> temperature_options();
study::Unit read_unit(const Arguments& arguments);
/// The values as given, in read_unit's unit.
std::vector<double> read_temperatures(const Arguments& arguments);

std::vector<Option> boundary_option();
/// In the order given, each once. Empty if the option was not given.
std::vector<Boundary> read_boundaries(const Arguments& arguments);

std::vector<Option> format_option();
Format read_format(const Arguments& arguments);

std::vector<Option> formula_option();
exact::Formula read_formula(const Arguments& arguments);

std::vector<Option> threads_option();
/// 0 if it was not given.
int read_threads(const Arguments& arguments);

std::vector<Option> digits_option();
/// 0 for double precision.
int read_digits(const Arguments& arguments);

std::vector<Option> plot_option();
/// Was --plot given? Checks its file's name, so that a mistake shows before any work is done.
bool wants_plot(const Arguments& arguments);
void write_plot(const Arguments& arguments, const report::Figure& figure);

/// DIR, the folder of a study's results.
std::vector<Option> folder_option();
/// Refuses an empty path, as an unset shell variable gives. A leading ~ is the home folder.
std::filesystem::path read_path(const Arguments& arguments, const std::string& name,
                                const std::string& fallback = "");

/// A comma list of whole numbers and of ranges such as 1:8.
std::vector<std::int64_t> read_counts(const Arguments& arguments, const std::string& name,
                                      std::int64_t least, std::int64_t most);

/// A comma list such as "4x24,8x48".
std::vector<Size> read_sizes(const Arguments& arguments, const std::string& name);

}  // namespace ising_holes::cli
