#pragma once

#include <span>
#include <string_view>

namespace ising_holes::analysis {

/// One way to estimate a property of the infinite lattice.
struct ScalingQuantity {
  std::string_view name;
  std::string_view property;  ///< What it estimates, such as "tc".
  std::string_view label;     ///< For tables that people read.
  std::string_view brief_method;
  std::string_view method;  ///< For the manual.
  bool needs_tc = false;    ///< Its estimator on e and c also takes T_c from crossings.

  [[nodiscard]] bool is_exponent() const { return property.ends_with("nu"); }
};

/// The manual lists these.
std::span<const ScalingQuantity> scaling_table();
const ScalingQuantity& scaling_quantity(std::string_view name);

}  // namespace ising_holes::analysis
