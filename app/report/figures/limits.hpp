#pragma once

#include <cstddef>

/// These keep a large study's report readable and quick. The estimate of a run's time reads them
/// too, so this header needs nothing else of the report.
namespace ising_holes::report {

inline constexpr std::size_t most_models_drawn = 8;
inline constexpr std::size_t most_groups_drawn = 12;

}  // namespace ising_holes::report
