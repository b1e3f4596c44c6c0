#pragma once

#include <functional>
#include <span>
#include <variant>

#include "analysis/reweighting/curves.hpp"

/// What the reweighted curves of two sizes of one shape say together.
namespace ising_holes::analysis {

/// The linear size L, as the geometric mean of the sides. Rounding the number of strings then
/// changes nothing to first order near aspect 1.
double length_of(const Size& size);

/// Two sizes whose curves of one quantity cross, the larger lattice's being the higher in the cold.
struct SizePair {
  Size smaller;
  Size larger;
  const Density* smaller_curve;
  const Density* larger_curve;
  Resampled beta;  ///< Of the crossing.

  [[nodiscard]] double ratio() const { return length_of(larger) / length_of(smaller); }
  /// A function of the means of the larger lattice, at the crossing.
  [[nodiscard]] Resampled value(const OfMeans& f) const;
  /// The x for which that function grows as L^x from the smaller lattice to the larger.
  [[nodiscard]] Resampled exponent(const OfMeans& f) const;
  /// The same for its slope against beta.
  [[nodiscard]] Resampled slope_exponent(const OfMeans& f) const;
};

/// The crossing, or else why none stands clear of the noise. The groups must outlive
/// the result.
std::variant<SizePair, Caution> find_crossing(const ReweightedGroup& smaller,
                                              const ReweightedGroup& larger,
                                              const Quantity& quantity);

/// A curve near T_c is U* + a t L + b L^-w, with t = T / T_c - 1. The exponent w is 7/4 on a torus,
/// from the regular part of the susceptibility, and 1 with an edge. Setting the curves of two sizes
/// equal shows that, with s = L_1^-w - L_2^-w, each result drifts in proportion to:
enum class Drift {
  temperature,  ///< s / (L_2 - L_1)
  value,        ///< L_1^-w + L_1 s / (L_2 - L_1), for anything of order 1 at the crossing
  exponent,     ///< s / ln(L_2 / L_1)
};

/// That exponent w.
double correction_exponent(Boundary boundary);

/// The corrections to scaling of a torus, over those of one with 12 cells on its shorter side. It
/// is 0 with an edge, whose one large correction shows in the drift.
double relative_corrections(const Size& size);

/// The limit of a result of each pair, from the last two pairs, which fix the factor of its drift.
/// With only one pair it is that pair's own result.
Resampled limit_of(std::span<const SizePair> pairs, Drift drift,
                   const std::function<Resampled(const SizePair&)>& result);

/// The Binder cumulant and xi2 / L at T_c of any large Ising torus of aspect 1.
/// Salas and Sokal, J. Stat. Phys. 98, 551.
inline constexpr double universal_binder = 0.61069;
inline constexpr double universal_xi2_over_l = 0.9050488;

/// The aspect r of a critical torus, which is velocity * strips / strings, from its two lengths:
///
///     (xi2 / L along the strips) / (xi2 / L across them) = r^0.855,
///     their geometric mean = 0.9050488 exp(-0.1955 ln^2 r).
///
/// Both hold to 0.2% for r from 0.8 to 1.2. They come from integrating the critical correlation
/// (sum over Jacobi's four functions of |theta(z / 2)|) / |theta_1(z)|^(1/4) over such tori.
Resampled measured_aspect(const Means& means);

/// Where xi2 / L of a torus has its universal value for the measured aspect. It is undefined if the
/// curve does not get there, or the aspect is far from 1. Unlike a crossing it needs no second
/// noisy curve, but it takes the universality class as given.
Resampled temperature_at_fixed_xi(const ReweightedGroup& group);

}  // namespace ising_holes::analysis
