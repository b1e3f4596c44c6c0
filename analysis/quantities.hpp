#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/resampled.hpp"
#include "model/geometry.hpp"

/// The table of quantities. Points, curves, the columns of results and the manual loop over it.
namespace ising_holes::analysis {

/// Thermal means of a whole lattice at one temperature, with E its energy and M its magnetization.
/// A mean whose series is missing is undefined, and so is every quantity that uses it.
struct Means {
  Geometry geometry{};
  Size size{};
  double spins = 0;
  double beta = 0;
  Resampled energy{};                          ///< <E>
  Resampled energy_variance{};                 ///< <E^2> - <E>^2
  Resampled abs_magnetization{};               ///< <|M|>
  Resampled magnetization_variance{};          ///< <M^2> - <|M|>^2
  Resampled magnetization_fourth{};            ///< <M^4>
  std::array<Resampled, 3> kind_energy{};      ///< <E_K>, for each kind of bond K
  std::array<Resampled, 3> kind_covariance{};  ///< <E_K E> - <E_K> <E>
  /// <|M_k|^2> / spins at the least wave number k, horizontal and then vertical.
  std::array<Resampled, 2> structure_factor{};
};

/// What a quantity is a function of. The exact solution has the first two, and curves the last two.
enum class Basis { kinds, energy, magnetization };

struct Quantity {
  std::string_view name;  ///< Of its column.
  std::string_view description;
  Basis basis;
  Resampled (*of)(const Means&);
};

std::span<const Quantity> quantity_table();
/// Every quantity of the table, in its order.
std::vector<Resampled> quantities_of(const Means& means);

/// The place of a quantity in the table. Throws InputError if none has this name.
std::size_t quantity_index(std::string_view name);
const Quantity& quantity(std::string_view name);

}  // namespace ising_holes::analysis
