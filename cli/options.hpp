#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "exact/solution.hpp"
#include "model/model.hpp"
#include "study/temperature.hpp"

/// Options that several commands share: their declarations, and the readers of their values.
namespace ising_holes::cli {

/// The most rows that the lists on one command line may multiply out to.
inline constexpr std::int64_t most_rows = 1'000'000;

/// Throws InputError if a * b is more than most_rows.
void limit_rows(std::size_t a, std::size_t b);

std::vector<Option> model_options(Option::Use geometry = Option::required);
/// The product of the lists, or with --paired their items in step, in the order given. Empty if no
/// model option was given.
std::vector<Model> read_models(const Arguments& arguments);

/// -T and --unit.
std::vector<Option> temperature_options();
study::Unit read_unit(const Arguments& arguments);
/// The values as given, in read_unit's unit.
std::vector<double> read_temperatures(const Arguments& arguments);

std::vector<Option> format_option();
Format read_format(const Arguments& arguments);

std::vector<Option> formula_option();
exact::Formula read_formula(const Arguments& arguments);

std::vector<Option> threads_option();
/// Sets the number of OpenMP threads, if it was given.
void apply_threads(const Arguments& arguments);

/// DIR, the folder of a study's results.
std::vector<Option> folder_option();
/// Refuses an empty path, as an unset shell variable gives.
std::filesystem::path read_path(const Arguments& arguments, const std::string& name,
                                const std::string& fallback = "");

/// A comma list of whole numbers.
std::vector<std::int64_t> read_counts(const Arguments& arguments, const std::string& name,
                                      std::int64_t least, std::int64_t most);

/// A comma list such as "4x24,8x48".
std::vector<Size> read_sizes(const Arguments& arguments, const std::string& name);

}  // namespace ising_holes::cli
