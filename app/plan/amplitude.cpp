// The amplitude from windows about T_c, as analysis/scaling/windows.hpp defines them.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/comparison/design.hpp"
#include "analysis/numerics.hpp"
#include "analysis/scaling/windows.hpp"
#include "app/plan/design.hpp"
#include "app/study/temperature.hpp"

namespace ising_holes::plan {
namespace {

/// An amplitude is worth measuring if it stands this many errors from zero.
constexpr double least_significance = 4;
/// Beyond this half width, the cold side is frozen.
constexpr double widest_delta = 0.45;

/// A window gets at least this share of the time, unless that is more than so many times the sweeps
/// with which it should converge.
constexpr double ample_share = 0.02;
constexpr double ample_factor = 20;

using NoiseOf = Noise (Pilot::*)(const Size&, double);

/// Windows on doubling tori, from the widest on.
class Windows {
 public:
  Windows(Pilot& pilot, std::vector<Size> sizes, double narrowest)
      : pilot_(&pilot), sizes_(std::move(sizes)) {
    for (std::size_t i = sizes_.size(); i-- > 0;)
      deltas_.push_back(std::ldexp(narrowest, static_cast<int>(i)));
  }

  /// The variance of A is sum_i w_i^2 a_i / n_i, for windows with the weights w_i and n_i sweeps.
  /// At a cost of s_i a sweep, it is least for n_i in proportion to |w_i| sqrt(a_i / s_i). The
  /// weights depend on the sweeps in turn, and settle within a few rounds. Returns whether the time
  /// suffices.
  bool share_out(double seconds, NoiseOf noise_of) {
    const std::size_t count = sizes_.size();
    std::vector<double> variance(count), least(count), cost(count);
    for (std::size_t i = 0; i < count; ++i) {
      for (const double temperature : temperatures(i)) {
        const Noise noise = (pilot_->*noise_of)(sizes_[i], temperature);
        variance[i] += noise.energy / std::pow(2 * deltas_[i] * pilot_->critical.tc, 2);
        least[i] = std::max(least[i], noise.least_sweeps);
        tau_ = std::max(tau_, noise.tau);
        cost[i] += pilot_->seconds_per_sweep(sizes_[i], false, temperature);
      }
      seconds -= 2 * pilot_->seconds_per_chain() + planned_thermalization * cost[i];
    }
    // A pilot may understate the rare events of a small, cold lattice, where sweeps cost little.
    for (std::size_t i = 0; i < count; ++i)
      least[i] = std::clamp(ample_share * seconds / cost[i], least[i], ample_factor * least[i]);
    if (seconds <= std::inner_product(least.begin(), least.end(), cost.begin(), 0.0)) return false;
    sweeps_ = errors_ = least;
    for (std::size_t i = 0; i < count; ++i) errors_[i] = std::sqrt(variance[i] * cost[i]);
    for (int round = 0; round < 4; ++round) {
      const std::vector<double> weights = analysis::window_weights(deltas_, errors_);
      const auto excess = [&](double log_scale) {
        for (std::size_t i = 0; i < count; ++i) {
          sweeps_[i] = std::max(least[i], std::exp(log_scale) * std::abs(weights[i]) *
                                              std::sqrt(variance[i] / cost[i]));
        }
        return std::log(std::inner_product(sweeps_.begin(), sweeps_.end(), cost.begin(), 0.0) /
                        seconds);
      };
      excess(analysis::find_zero(excess, -50, 70, 20));
      for (std::size_t i = 0; i < count; ++i) errors_[i] = std::sqrt(variance[i] / sweeps_[i]);
    }
    const std::vector<double> weights = analysis::window_weights(deltas_, errors_);
    error = 0;
    for (std::size_t i = 0; i < count; ++i) error = std::hypot(error, weights[i] * errors_[i]);
    return true;
  }

  /// The bias must also be small for somewhat other widths and weights. A design could otherwise
  /// owe its agreement to a chance cancellation, which only the exact solution knew of.
  [[nodiscard]] bool is_unbiased() const {
    for (const double stretch : {1.0, 0.8, 1.2}) {
      std::vector<double> heats;
      for (std::size_t i = 0; i < sizes_.size(); ++i) {
        const double half = stretch * deltas_[i] * pilot_->critical.tc;
        heats.push_back((pilot_->exact_at(sizes_[i], pilot_->critical.tc + half).energy -
                         pilot_->exact_at(sizes_[i], pilot_->critical.tc - half).energy) /
                        (2 * half));
      }
      for (std::size_t changed = 0; changed < sizes_.size(); ++changed) {
        std::vector<double> errors = errors_;
        errors[changed] *= 1.4;
        const std::vector<double> weights = analysis::window_weights(deltas_, errors);
        const double found = std::inner_product(weights.begin(), weights.end(), heats.begin(), 0.0);
        if (!(std::abs(found - pilot_->critical.amplitude) < most_planned_bias * error))
          return false;
      }
    }
    return true;
  }

  [[nodiscard]] Design design() const {
    Design design{{}, {{"amplitude", error, pilot_->critical.amplitude}}, false, tau_};
    design.colourings = pilot_->has_colourings();
    for (std::size_t i = 0; i < sizes_.size(); ++i) {
      design.scans.push_back({sizes_[i], temperatures(i), sweeps_[i],
                              fmt::format("The window of half width {:.3g}.", deltas_[i])});
    }
    return design;
  }

  double error = HUGE_VAL;

 private:
  [[nodiscard]] std::vector<double> temperatures(std::size_t i) const {
    return {pilot_->critical.tc * (1 - deltas_[i]), pilot_->critical.tc * (1 + deltas_[i])};
  }

  Pilot* pilot_;
  std::vector<Size> sizes_;
  std::vector<double> deltas_;
  std::vector<double> sweeps_;
  std::vector<double> errors_;
  double tau_ = 0;
};

/// Every family of windows that nearly fits the time if its noise is typical, by rising error.
std::vector<Windows> candidates(Pilot& pilot, double seconds) {
  std::vector<Windows> all;
  for (std::int64_t cells = 1; cells < 1000; cells += (cells + 1) / 2) {
    for (const std::size_t count : {3, 4, 5}) {
      if (!pilot.fits({cells << count, 1}) || pilot.is_too_anisotropic()) break;
      const std::vector<Size> sizes = analysis::doubling_tori(pilot.critical, cells, count);
      // The half width of each window is this many times that of the spike on its lattice.
      for (const double widths : {1.2, 1.5, 1.9, 2.4, 3.0, 3.8, 4.8, 6.0, 7.5}) {
        const double widest =
            widths / (pilot.critical.mass_slope * static_cast<double>(sizes[0].strips));
        if (widest > widest_delta || !pilot.fits(sizes.back())) break;
        Windows windows(pilot, sizes,
                        study::round_to_digits(std::ldexp(widest, 1 - static_cast<int>(count)), 2));
        // The real chains may converge sooner than typical ones.
        if (!windows.share_out(1.5 * seconds, &Pilot::typical)) break;
        all.push_back(std::move(windows));
      }
    }
  }
  std::ranges::stable_sort(all, {}, &Windows::error);
  return all;
}

}  // namespace

std::optional<Design> design_amplitude(Pilot& pilot, double seconds) {
  if (!pilot.is_too_anisotropic()) pilot.drop_colourings_if_needless();
  std::optional<Windows> best;
  int trials = 0;
  for (Windows& windows : candidates(pilot, seconds)) {
    if (least_significance * windows.error > 2 * pilot.critical.amplitude ||
        trials >= (best ? 6 : 30))
      break;
    windows.error *= 1.5;  // Its real error may be larger, and would then allow more bias.
    if (!windows.is_unbiased()) continue;
    ++trials;
    if (!windows.share_out(seconds, &Pilot::measured) || !windows.is_unbiased()) continue;
    if (!best || windows.error < best->error) best = windows;
  }
  if (!best || least_significance * best->error > pilot.critical.amplitude) return std::nullopt;
  return best->design();
}

}  // namespace ising_holes::plan
