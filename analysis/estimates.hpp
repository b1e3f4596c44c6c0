#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "model/measurement.hpp"
#include "model/model.hpp"

/// Estimates at one temperature, from simulation alone.
namespace ising_holes::analysis {

inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// A value with its standard error. Either may be undefined (NaN).
struct Estimate {
  double value = undefined;
  double error = undefined;
};

/// (value - exact) / error, or undefined if there is no positive error.
double pull(const Estimate& estimate, double exact);

/// One chain's measurements. They are read a part at a time, so they need not fit in memory.
struct Series {
  std::int64_t length = 0;
  std::function<void(std::int64_t first, std::span<Measurement> part)> read;
};

/// A view of measurements in memory, which must outlive it.
Series series_of(std::span<const Measurement> measurements);

/// Independent chains at one temperature.
struct Samples {
  Model model{};
  Size size{};
  double beta = 0;
  std::int64_t thermalization = 0;  ///< Sweeps made before the first measured one.
  std::int64_t measure_every = 1;
  std::vector<Series> replicas{};
};

enum class Convergence {
  converged,
  too_short,          ///< Too few independent samples.
  frozen,             ///< The energy never or seldom changed.
  replicas_disagree,  ///< By more than their own errors allow.
};

/// Per spin. With V spins and m the magnetization per spin:
struct Estimates {
  Estimate energy;
  Estimate specific_heat;      ///< beta^2 V (<e^2> - <e>^2)
  Estimate abs_magnetization;  ///< <|m|>
  Estimate susceptibility;     ///< beta V (<m^2> - <|m|>^2)
  Estimate binder;             ///< 1 - <m^4> / 3 <m^2>^2

  double tau_energy = undefined;  ///< Integrated autocorrelation time in sweeps.
  double correlation = 0;         ///< Between the errors of energy and specific_heat.
  double energy_spread = 0;       ///< The standard deviation of the total energy.
  double independent_samples = 0;
  std::int64_t blocks = 0;   ///< In the jackknife.
  std::int64_t dropped = 0;  ///< Measurements left out of each replica, as not yet thermalized.

  /// Unless converged, the errors cannot be trusted, and each replica needs about sweeps_needed.
  Convergence convergence = Convergence::too_short;
  double sweeps_needed = undefined;
  double shortfall = 0;  ///< The least length that would converge, over the actual one.
};

/// Bias-corrected estimates with blocked jackknife errors. Reads each series once, in time linear
/// in its length and in constant memory. Any length is allowed, zero too.
Estimates estimate(const Samples& samples);

}  // namespace ising_holes::analysis
