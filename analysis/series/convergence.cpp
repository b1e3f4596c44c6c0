#include "analysis/series/convergence.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/numerics.hpp"
#include "analysis/series/reading.hpp"
#include "analysis/thresholds.hpp"
#include "model/excitations.hpp"

namespace ising_holes::analysis {
namespace {

/// An excitation outlasts a sweep about half the time, which triples the variance of their count.
constexpr double measurements_per_event = 3;

double square(double x) { return x * x; }

/// An analysis of variance: do the replicas' means of one value scatter more than the noise within
/// each explains?
bool means_scatter(const ReplicaBins& replicas, std::size_t skip, std::size_t value,
                   std::size_t value_squared) {
  if (replicas.size() < 2) return false;
  // So many bins fix the noise to 2%.
  constexpr std::size_t most_centred = 1 << 16;
  std::vector<Sums> centred;
  Sums whole{};
  double count = 0;
  double in_centred = 0;
  double squares_of_means = 0;
  for (const auto& replica : replicas) {
    if (replica.size() <= skip) continue;
    const Sums own = total(Bins(replica).subspan(skip));
    const double mean = own[value] / own[sum::count];
    whole = total(std::array{whole, own});
    squares_of_means += mean * own[value];
    ++count;
    if (centred.size() >= most_centred) continue;
    ++in_centred;
    for (const Sums& bin : Bins(replica).subspan(skip)) {
      const double length = bin[sum::count];
      centred.push_back({length, bin[value] - length * mean,
                         bin[value_squared] - mean * (2 * bin[value] - length * mean)});
    }
  }
  if (count < 2) return false;
  Fluctuation within = fluctuation(centred, 1, 2);
  // Taking each replica's own mean from its k bins leaves this share of their sum over the window.
  const double k = static_cast<double>(centred.size()) / in_centred;
  const double beyond = k - static_cast<double>(within.window);
  if (beyond <= 1 || within.variance == 0) return false;
  within.tau /= beyond * (beyond - 1) / (k * k);
  if (whole[sum::count] < threshold::events_to_compare * within.tau * count) return false;
  const double between = squares_of_means - whole[value] * whole[value] / whole[sum::count];
  // At 100 tau a replica, the noise is itself uncertain by up to a third, hence the factor 1.5.
  return chi_squared_tail(between / (1.5 * 2 * within.tau * within.variance), count - 1) <
         threshold::replicas_p_value;
}

/// For each requirement, the length that it needs over the length of the chain, as far as one part
/// of the chain can tell.
struct Shortfalls {
  double independent_samples = 0;
  double energy_variance = 0;
  PerKind kinds{};
  /// The relative errors that the whole chain would give the variances of E_K and of |M|.
  PerKind kind_variance_errors{};
  double magnetization_variance_error = 0;

  [[nodiscard]] double worst() const {
    return std::max({independent_samples, energy_variance, std::ranges::max(kinds)});
  }
};

Shortfalls shortfalls(const Samples& samples, std::size_t replicas, double length, Bins part,
                      const Autocorrelation& seen) {
  const double to_whole = std::sqrt(total(part)[sum::count] / length);
  const double taus = std::max(threshold::least_taus,
                               threshold::thermalization_taus * static_cast<double>(replicas));
  const double relative_error = to_whole * seen.energy.variance_error;
  const double error = seen.energy.variance > 0 ? relative_error * seen.energy.variance : 0;
  Shortfalls result{.independent_samples = taus * seen.slowest_tau / length,
                    .energy_variance = square(relative_error / threshold::most_variance_error),
                    .magnetization_variance_error = to_whole * seen.magnetization.variance_error};

  // An excitation is expected less than 0.05 times in the whole chain, even if every spin could
  // have it, once beta times its energy exceeds this.
  const auto spins = static_cast<double>(samples.geometry().spins(samples.size));
  const double highest_energy = (std::log(length * spins) + 3) / samples.beta;
  const auto implied = excitations(samples.geometry(), samples.size, samples.beta);
  double fewest = 0;
  for (std::size_t k = 0; k < implied.size(); ++k) {
    const Excitation& excitation = implied[k];
    if (excitation.energy == 0) continue;
    fewest += excitation.fewest;
    result.kind_variance_errors[k] =
        to_whole * fluctuation(part, sum::kind + k, sum::kind_squared + k).variance_error;
    const double most_of_all = excitation.most * square(excitation.energy);
    if (error == 0 || most_of_all <= threshold::most_shift_by_event * error) continue;
    // An excitation adds the square of its energy to one measurement's squared deviation. The kind
    // passes if that is small beside the error, or if its own series has enough events. Both
    // figures fall as 1 / sqrt(length), so the shortfall is the square of the excess.
    const double shift = square(std::min(excitation.energy, highest_energy)) / length / error;
    result.kinds[k] =
        square(std::min(shift, result.kind_variance_errors[k]) / threshold::most_shift_by_event);
    if (result.kinds[k] > threshold::overruling_shortfall) {
      // With no event to scale from, the least rate that the couplings imply gives shorter advice.
      const double enough =
          measurements_per_event / square(threshold::most_shift_by_event) / excitation.fewest;
      result.kinds[k] =
          std::clamp(enough / length, threshold::overruling_shortfall, result.kinds[k]);
    }
  }
  if (seen.energy.variance == 0) {
    const double enough = measurements_per_event / square(threshold::most_variance_error) / fewest;
    result.energy_variance = std::max(enough / length, 2 * threshold::overruling_shortfall);
  }
  return result;
}

}  // namespace

std::size_t unthermalized_bins(const Samples& samples, const BinnedSamples& binned) {
  std::size_t half = 0;
  for (const auto& replica : binned.bins) half = std::max(half, replica.size() / 2);
  if (half == 0) return 0;
  // The later halves set the scale, since a transient would inflate tau and the spread.
  const std::vector<Sums> late = concatenate(binned.bins, half);
  const Autocorrelation settled(late);
  const auto width = static_cast<double>(binned.width);
  const auto every = static_cast<double>(samples.measure_every);
  // Sparse measurements have a tau of 1/2 however fast the sweeps decorrelate. So that half counts
  // as half a sweep in deciding whether anything is missing, though not in how much is then
  // dropped.
  const auto done = static_cast<double>(samples.thermalization);
  const bool enough =
      done >= threshold::thermalization_taus * ((settled.slowest_tau - 0.5) * every + 0.5);
  const double missing =
      enough ? 0 : threshold::thermalization_taus * settled.slowest_tau - done / every;
  auto bins = static_cast<std::size_t>(
      std::clamp(std::ceil(missing / width), 0.0, static_cast<double>(half)));

  if (1 / square(settled.energy.variance_error) < threshold::events_to_compare) return bins;
  const Sums late_total = total(late);
  const double mean = late_total[sum::energy] / late_total[sum::count];
  const double spread_of_bins =
      std::sqrt(settled.energy.variance * std::min(1.0, 2 * settled.energy.tau / width));
  for (const auto& replica : binned.bins) {
    const auto settles = std::ranges::find_if(replica, [&](const Sums& bin) {
      return std::abs(bin[sum::energy] / bin[sum::count] - mean) <
             threshold::transient_deviations * spread_of_bins;
    });
    bins = std::max<std::size_t>(bins, 2 * (settles - replica.begin()));
  }
  return std::min(bins, half);
}

Judgement judge_convergence(const Samples& samples, const BinnedSamples& binned, std::size_t skip,
                            Bins bins, const Autocorrelation& whole) {
  const double length = total(bins)[sum::count];
  const Bins pilot = bins.first(static_cast<std::size_t>(
      std::ceil(threshold::pilot_share * static_cast<double>(bins.size()))));
  const std::size_t replicas = replicas_with_data(samples);
  const Shortfalls by_pilot = shortfalls(samples, replicas, length, pilot, Autocorrelation(pilot));
  const Shortfalls by_whole = shortfalls(samples, replicas, length, bins, whole);

  if (means_scatter(binned.bins, skip, sum::energy, sum::energy_squared) ||
      means_scatter(binned.bins, skip, sum::magnetization, sum::magnetization_squared)) {
    // The data cannot say how slow the hidden mode is, so the advice is simply a large step.
    return {Reason::replicas_disagree, std::max(by_whole.independent_samples, 5.0)};
  }
  if (length >= threshold::least_measurements && by_pilot.worst() <= 1 &&
      by_whole.worst() <= threshold::overruling_shortfall) {
    const double narrowness = (by_pilot.worst() - threshold::ample_shortfall) /
                              (threshold::narrow_shortfall - threshold::ample_shortfall);
    Judgement judgement{.shortfall = by_pilot.worst(),
                        .set_aside = static_cast<std::size_t>(std::clamp(narrowness, 0.0, 1.0) *
                                                              static_cast<double>(pilot.size()))};
    // A variance that rests on k events has the relative error 1 / sqrt(k).
    const auto events = [](double in_pilot, double in_whole) {
      return std::min(1 / square(in_pilot), threshold::overruling_shortfall / square(in_whole));
    };
    for (std::size_t k = 0; k < bond_kinds.size(); ++k) {
      judgement.kinds[k] = {
          events(by_pilot.kind_variance_errors[k], by_whole.kind_variance_errors[k]),
          Reason::rare_bonds};
    }
    judgement.magnetization = {
        events(by_pilot.magnetization_variance_error, by_whole.magnetization_variance_error),
        Reason::rare_magnetization};
    return judgement;
  }

  // The whole chain gives the better advice, unless it finds nothing wrong.
  const Shortfalls& cause = by_whole.worst() > 1 ? by_whole : by_pilot;
  Judgement judgement{Reason::frozen,
                      std::max({by_whole.worst(), threshold::least_measurements / length,
                                std::nextafter(1.0, 2.0)})};
  // A handful of measurements may all be equal by chance.
  if (cause.worst() <= std::max(1.0, threshold::frozen_shortfall * cause.independent_samples) ||
      length < threshold::least_events) {
    judgement.reason = Reason::too_short;
  } else if (cause.worst() > cause.energy_variance) {
    judgement.frozen_bonds =
        bond_kinds[std::ranges::max_element(cause.kinds) - cause.kinds.begin()];
  }
  return judgement;
}

}  // namespace ising_holes::analysis
