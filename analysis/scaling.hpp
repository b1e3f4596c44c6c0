#pragma once

#include <optional>
#include <span>

#include "analysis/curves.hpp"

namespace ising_holes::analysis {

/// Only lattices of one shape scale together. Their ratios of strips to strings may differ by 15%,
/// which allows for rounding the number of strings of all but the smallest lattices.
bool have_one_shape(const Size& a, const Size& b);

/// Finite-size scaling over the groups of one model, boundary and algorithm. It uses the sizes that
/// have curves and the shape of the largest, and gives nothing if fewer than two sizes have curves.
std::optional<Scaling> finite_size_scaling(std::span<const ReweightedGroup> groups);

/// Adds a caution, and marks the extrapolations to which it applies as not reliable.
void add_caution(Scaling& scaling, std::string caution,
                 const std::function<bool(const Extrapolation&)>& applies);

}  // namespace ising_holes::analysis
