#pragma once

#include <optional>
#include <span>

#include "analysis/reweighting/curves.hpp"

namespace ising_holes::analysis {

/// One way to estimate a property of the infinite lattice.
struct ScalingQuantity {
  std::string_view name;
  std::string_view property;  ///< What it estimates, such as "tc".
  std::string_view label;     ///< For tables that people read.
  std::string_view brief_method;
  std::string_view method;  ///< For the manual.
  bool needs_tc = false;    ///< Its estimator on e and c also takes T_c from crossings.
};

/// Tables, answers and the manual all loop over this.
std::span<const ScalingQuantity> scaling_table();
const ScalingQuantity& scaling_quantity(std::string_view name);

/// Only lattices of one shape scale together.
bool have_one_shape(const Size& a, const Size& b);

/// Finite-size scaling over the groups of one model, boundary and algorithm, which are sorted by
/// size. It gives nothing unless there are windows, or two sizes of one shape that are meant to
/// cross.
std::optional<Scaling> finite_size_scaling(std::span<const ReweightedGroup> groups);

/// If the caution applies to any extrapolation, adds it and marks those as not reliable.
void add_caution(Scaling& scaling, std::string caution,
                 const std::function<bool(const Extrapolation&)>& applies);

}  // namespace ising_holes::analysis
