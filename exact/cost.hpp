#pragma once

#include <cstdint>

#include "exact/evaluation.hpp"

/// How much work an evaluation is, known before any of it is done.
namespace ising_holes::exact {

/// The products that repeated squaring takes to raise anything to a power.
double steps_to(std::int64_t power);

/// About how many nodes of torus_rule() have a weight in the odd sum.
double odd_nodes(std::int64_t count, int digits);

/// Whether the lattice is solved by the dense matrices of exact/open_sides.hpp.
bool has_open_sides(const Query& query);

/// For a lattice with open sides, the rows of strips that one such matrix spans.
double rows_solved_together(const Query& query);

/// About how many products of jets one evaluation of ln Z takes, at a working precision of
/// `digits`. Arguments must be valid.
double jet_products(const Query& query, int digits);

/// The same for the symbols of the correlation up to a distance.
double jet_products_of_symbols(const Query& query, std::int64_t distance);

}  // namespace ising_holes::exact
