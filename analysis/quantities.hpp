#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

#include "analysis/estimates.hpp"

/// The table of quantities. The jackknife, the reweighting and the columns of results loop over it.
namespace ising_holes::analysis {

/// The kinds of bond, in the order of every array that has an element for each.
inline constexpr std::array<std::string_view, 3> bond_kinds{"horizontal", "strip", "string"};
using PerKind = std::array<double, bond_kinds.size()>;

/// Thermal means of a whole lattice at one temperature, with E its energy and M its magnetization.
/// A mean whose series is missing is undefined, and so is every quantity that uses it.
struct Means {
  Model model{};
  Size size{};
  double spins = 0;
  double beta = 0;
  double energy = undefined;                                 ///< <E>
  double energy_variance = undefined;                        ///< <E^2> - <E>^2
  double abs_magnetization = undefined;                      ///< <|M|>
  double magnetization_variance = undefined;                 ///< <M^2> - <|M|>^2
  double magnetization_fourth = undefined;                   ///< <M^4>
  PerKind kind_energy{undefined, undefined, undefined};      ///< <E_K>
  PerKind kind_covariance{undefined, undefined, undefined};  ///< <E_K E> - <E_K> <E>
  double structure_factor_horizontal = undefined;            ///< <|M_k|^2> / spins
  double structure_factor_vertical = undefined;
};

/// The series that a quantity rests on. Its error is given only if that series changed often
/// enough.
enum class Source { horizontal, strip, string, energy, magnetization, structure_factor };

struct Quantity {
  std::string_view name;  ///< Of its column.
  std::string_view description;
  Source source;
  double (*of)(const Means&);

  /// Histograms do not keep the kinds of bond apart, so their quantities have no curves.
  [[nodiscard]] bool is_reweighted() const { return source >= Source::energy; }
};

std::span<const Quantity> quantity_table();

/// The place of a quantity in the table. Throws InputError if none has this name.
std::size_t quantity_index(std::string_view name);
const Quantity& quantity(std::string_view name);

/// <M^2>.
double magnetization_square(const Means& means);

}  // namespace ising_holes::analysis
