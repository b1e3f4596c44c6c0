#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "exact/solution.hpp"

/// The magnetic side of the exact solution: the correlation along a row of strings, the spontaneous
/// magnetization and the correlation lengths. Errors and threads are as in exact/solution.hpp.
namespace ising_holes::exact {

/// The greatest distance, in strings. On a torus it applies to the shorter way round.
inline constexpr std::int64_t max_distance = 2048;

/// For each distance r, the mean of u u' for two strings r apart in one row, where u is the mean of
/// a string's two end spins. No size means the infinite lattice. Each value is good to a relative
/// 1e-9 plus an absolute 1e-12, and one below 1e-14 is given as 0.
///
/// The cost is cubic in the greatest distance, whatever the number of distances. Throws InputError
/// unless the size is a torus and 0 < r < strings, or if r is beyond max_distance.
std::vector<double> string_correlations(const Model& model, const std::optional<Size>& size,
                                        double beta, std::span<const std::int64_t> distances);

/// Of the infinite lattice. Each is good to a relative 1e-10.
///
/// The lengths are inverse gaps of the transfer matrices. Above T_c the spin correlation decays
/// with them, and below T_c its connected part decays twice as fast. They are +infinity at T_c, and
/// wherever they are beyond the range of a double.
struct OrderAndLengths {
  double string_magnetization = 0;  ///< Of a string's end spin. It is 0 from T_c upward.
  double xi_horizontal = 0;         ///< In columns.
  double xi_vertical = 0;           ///< In rows, of which a cell has m + n.
};

/// beta = 1 / critical_point(model).tc stands for the critical point itself.
OrderAndLengths order_and_lengths(const Model& model, double beta);

}  // namespace ising_holes::exact
