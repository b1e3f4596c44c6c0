#pragma once

#include <span>

#include "analysis/comparison/results.hpp"
#include "app/report/tables/table.hpp"

namespace ising_holes::report {

/// The columns of a map, whether it is exact or simulated.
namespace column {
inline const Column site_row{"row", "Of a spin of the cell, from 0 at the top"};
inline const Column site_column{"column", "From 0 at the left"};
inline const Column energy_right{
    "energy_right", "-J <s s'> of the bond to its right; null if it has none", "e right", 7};
inline const Column energy_down{"energy_down", "The same of the bond below it", "e down", 7};
inline const Column heat_right{"specific_heat_right", "The derivative of energy_right by T",
                               "c right", 7};
inline const Column heat_down{"specific_heat_down", "That of energy_down", "c down", 7};
}  // namespace column

/// A row for each spin of the cell, at each point that has a map.
Table map_table(std::span<const analysis::Point> points);

}  // namespace ising_holes::report
