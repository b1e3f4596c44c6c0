#pragma once

#include <optional>
#include <span>

#include "analysis/reweighting/curves.hpp"

namespace ising_holes::analysis {

/// Only lattices of one shape scale together.
bool have_one_shape(const Size& a, const Size& b);

/// Finite-size scaling over the groups of one model, boundary and algorithm, which are sorted by
/// size. It gives nothing unless there are windows, or two sizes of one shape that are meant to
/// cross.
std::optional<Scaling> finite_size_scaling(std::span<const ReweightedGroup> groups);

}  // namespace ising_holes::analysis
