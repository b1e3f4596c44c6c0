#include "analysis/estimates.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/advice.hpp"
#include "analysis/control_variates.hpp"
#include "analysis/convergence.hpp"
#include "analysis/jackknife.hpp"
#include "analysis/series_reading.hpp"
#include "model/error.hpp"

namespace ising_holes::analysis {
namespace {

/// Blocks of 50 tau miss 2% of a variance, which is known and put back. With 32 blocks an error is
/// itself good to 13%, and with 256 to 4%.
constexpr double taus_per_block = 50;
constexpr double least_blocks = 32;
constexpr double most_blocks = 256;

/// A regression over blocks of 16 tau finds slopes too small by 1/16, which costs about 1% of the
/// variance. Its noise costs the share controls / blocks, so 200 blocks keep that to 7%.
constexpr double taus_per_fit_block = 16;
constexpr std::size_t least_fit_blocks = 200;

/// The sums of a jackknife: those with each block left out, and last those of all the data.
struct JackknifeSamples {
  std::vector<Sums> sums;
  std::vector<double> sizes;

  JackknifeSamples(Bins bins, std::size_t count) {
    const std::vector<Sums> blocks = blocks_of(bins, std::min(count, bins.size()));
    const Sums whole = total(blocks);
    for (const Sums& block : blocks) {
      sums.emplace_back(whole - block);
      sizes.push_back(block[sum::count]);
    }
    sums.push_back(whole);
  }

  template <class Sample, class Statistic>
  [[nodiscard]] Jackknife of(const std::vector<Sample>& samples, Statistic statistic) const {
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), statistic);
    return {values.back(), std::span(values).first(sizes.size()), sizes};
  }

  [[nodiscard]] Jackknife mean(std::size_t place) const {
    return of(sums, [&](const Sums& sample) { return sample[place] / sample[sum::count]; });
  }

  [[nodiscard]] std::vector<Jackknife> quantities(const BinnedSamples& binned) const {
    std::vector<Means> means;
    means.reserve(sums.size());
    for (const Sums& sample : sums) means.push_back(binned.means_of(sample));
    std::vector<Jackknife> all;
    for (const Quantity& quantity : quantity_table()) all.push_back(of(means, quantity.of));
    return all;
  }

  [[nodiscard]] double share_lost(double tau) const {
    return share_lost_between_blocks(tau,
                                     sums.back()[sum::count] / static_cast<double>(sizes.size()));
  }
};

/// Puts back the variance that is lost between blocks. If the plain estimate loses `share` of its
/// variance V, then so does its covariance with the control variates, which lose none of their own.
/// The blocks of an improved estimate of variance U thus show U + share (V - 2 U).
Estimate corrected(const Jackknife& best, const Jackknife& plain, double share) {
  const double plain_variance = plain.covariance(plain) / (1 - share);
  const double shown = best.covariance(best);
  const double variance = &best == &plain || share > 0.25
                              ? shown / (1 - share)
                              : (shown - share * plain_variance) / (1 - 2 * share);
  Estimate estimate = best.estimate();
  // A gain so large that this would halve the variance is beyond what the formula can vouch for.
  if (shown > 0) estimate.error *= std::sqrt(std::max(variance / shown, 0.5));
  return estimate;
}

ErrorCorrelations error_correlations(const std::vector<Jackknife>& all,
                                     std::vector<std::size_t> members, std::size_t blocks) {
  std::erase_if(members, [&](std::size_t i) { return !(all[i].estimate().error > 0); });
  ErrorCorrelations result{std::move(members), {}, static_cast<std::int64_t>(blocks)};
  for (const std::size_t i : result.members) {
    for (const std::size_t j : result.members) {
      result.matrix.push_back(all[i].covariance(all[j]) / std::sqrt(all[i].covariance(all[i])) /
                              std::sqrt(all[j].covariance(all[j])));
    }
  }
  return result;
}

/// For a series without squares, from the skewness that its mean has in the pilot's bins. The
/// limits are those that judge_convergence sets for k rare events, whose skewness is 1 / sqrt(k).
Normality normality_of_mean(Bins pilot, std::size_t place) {
  const Sums whole = total(pilot);
  double squares = 0;
  double cubes = 0;
  for (const Sums& bin : pilot) {
    const double deviation = bin[place] - bin[sum::count] * (whole[place] / whole[sum::count]);
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  if (!(squares > 0)) return Normality::poor;
  return normality(std::sqrt(pilot_share) * std::abs(cubes) / std::pow(squares, 1.5));
}

/// The steps from the series of one point to its estimates.
class Estimator {
 public:
  explicit Estimator(const Samples& samples)
      : samples_(samples), names_(series_names()), binned_(samples, names_) {}

  Estimates run() && {
    if (binned_.bins.empty()) return {};
    const std::size_t skip = unthermalized_bins(samples_, binned_);
    const std::vector<Sums> bins = concatenate(binned_.bins, skip);
    const Autocorrelation tau(bins);
    judgement_ = judge_convergence(samples_, binned_, skip, bins, tau);
    const Bins used = Bins(bins).subspan(judgement_.set_aside);
    const double thermalized = total(bins)[sum::count];
    const double count = total(used)[sum::count];
    result_.dropped = static_cast<std::int64_t>(skip) * binned_.width;
    result_.set_aside = static_cast<std::int64_t>(thermalized - count);
    describe_chain(tau, thermalized, count);

    blocks_ = static_cast<std::size_t>(
        std::clamp(count / (taus_per_block * tau.slowest_tau), least_blocks, most_blocks));
    const JackknifeSamples plain(used, blocks_);
    const std::vector<Jackknife> plain_quantities = plain.quantities(binned_);
    set_quantities(plain, plain_quantities, plain_quantities, tau);
    result_.energy_plain = result_.energy;
    result_.specific_heat_plain = result_.specific_heat;
    if (!names_.empty()) use_stretch_series(tau);
    return std::move(result_);
  }

 private:
  /// The correlations in the order of their distances, if all were recorded, and then the controls.
  std::vector<std::string> series_names() {
    const std::vector<std::string> stored =
        stretch_series(samples_, series_name::correlation_prefix);
    std::vector<std::string> names;
    for (const std::int64_t distance : correlation_distances(samples_.size)) {
      names.push_back(std::string(series_name::correlation_prefix) + std::to_string(distance));
    }
    if (!std::ranges::is_permutation(names, stored)) names.clear();
    distances_ = names.size();
    for (const std::string& name : stretch_series(samples_, series_name::control_prefix)) {
      names.push_back(name);
    }
    return names;
  }

  [[nodiscard]] bool converged() const { return judgement_.convergence == Convergence::converged; }

  void describe_chain(const Autocorrelation& tau, double thermalized, double used) {
    const auto every = static_cast<double>(samples_.measure_every);
    if (tau.energy.variance > 0) result_.tau_energy = tau.energy.tau * every;
    // Measuring every k sweeps shows (k / 2) coth(k / (2 tau)), which is within 10% of tau only if
    // it exceeds k.
    result_.tau_is_bound = every > 1 && result_.tau_energy < every;
    result_.energy_spread = std::sqrt(tau.energy.variance);
    result_.independent_samples = used / (2 * tau.slowest_tau);
    result_.convergence = judgement_.convergence;
    result_.shortfall = judgement_.shortfall;
    result_.frozen_bonds = judgement_.frozen_bonds;
    if (converged()) return;
    // A short series tends to understate its tau, and the next pilot has noise of its own.
    constexpr double margin = 3;
    const double each = thermalized / static_cast<double>(binned_.bins.size());
    result_.sweeps_needed = practical_sweeps(
        samples_,
        every * (margin * judgement_.shortfall * each + static_cast<double>(result_.dropped)));
  }

  [[nodiscard]] Normality normality_of(Source source, const Jackknife& jackknife) const {
    if (source == Source::energy) return Normality::good;
    if (source < Source::energy) return judgement_.kinds[static_cast<std::size_t>(source)];
    // A length is a square root, whose bias is half its relative error times its error. Beyond a
    // relative error of 20% the root is too far from linear for an error to hold.
    if (source == Source::structure_factor &&
        !(std::abs(jackknife.bias()) < 0.1 * jackknife.estimate().error)) {
      return Normality::poor;
    }
    return judgement_.magnetization;
  }

  void set_quantities(const JackknifeSamples& samples, const std::vector<Jackknife>& best,
                      const std::vector<Jackknife>& plain, const Autocorrelation& tau) {
    std::vector<Estimate>& values = result_.quantities.values;
    values.clear();
    std::vector<std::size_t> testable;
    for (std::size_t i = 0; i < best.size(); ++i) {
      const Source source = quantity_table()[i].source;
      const double its_tau = source > Source::energy ? tau.magnetization.tau : tau.energy.tau;
      values.push_back(corrected(best[i], plain[i], samples.share_lost(its_tau)));
      const Normality normality = normality_of(source, best[i]);
      if (converged() && normality == Normality::poor) values[i].error = undefined;
      if (source <= Source::energy && normality == Normality::good) testable.push_back(i);
    }
    const std::size_t energy = quantity_index("energy");
    const std::size_t heat = quantity_index("specific_heat");
    // The kinds' errors bound that of e, where rounding beside a large frozen part has raised it.
    double of_kinds = 0;
    for (const std::string_view kind : bond_kinds) {
      of_kinds += best[quantity_index("energy_" + std::string(kind))].estimate().error;
    }
    const double energy_error = std::min(values[energy].error, of_kinds);
    const double spins = binned_.means_of(samples.sums.back()).spins;
    for (const std::string part : {"", "_horizontal", "_strip", "_string"}) {
      // With two equally likely energies a variance is at its maximum, and has no error to first
      // order. The product of the two means' errors is then what counts, and it is far from normal.
      // For a normal energy the first order is sqrt(samples) times as large, which is 17 or more.
      const double own_error =
          part.empty() ? energy_error : values[quantity_index("energy" + part)].error;
      const double second_order = spins * samples_.beta * samples_.beta * energy_error * own_error;
      const std::size_t i = quantity_index("specific_heat" + part);
      if (values[i].error < 10 * second_order) std::erase(testable, i);
      values[i].error = std::max(values[i].error, 2 * second_order);
    }
    if (converged()) {
      values[energy].error = std::max(values[energy].error, best[energy].rounding_error());
    }

    result_.energy = values[energy];
    result_.specific_heat = values[heat];
    result_.abs_magnetization = result_.quantities["abs_magnetization"];
    result_.susceptibility = result_.quantities["susceptibility"];
    result_.binder = result_.quantities["binder"];
    result_.blocks = std::ssize(samples.sizes);
    result_.quantity_errors = error_correlations(best, testable, samples.sizes.size());
    const ErrorCorrelations pair = error_correlations(best, {energy, heat}, samples.sizes.size());
    result_.correlation = pair.members.size() == 2 ? pair.matrix[1] : 0;
  }

  /// Tests the control variates, improves all estimates with them if the chain is long enough, and
  /// estimates the correlations.
  void use_stretch_series(const Autocorrelation& tau) {
    const auto whole_bins = [&](std::int64_t measurements) {
      return static_cast<std::size_t>((measurements + binned_.aligned_width - 1) /
                                      binned_.aligned_width);
    };
    const std::vector<Sums> thermalized =
        concatenate(binned_.aligned_bins, whole_bins(result_.dropped));
    if (thermalized.size() <= whole_bins(result_.set_aside)) return;
    const Bins bins = Bins(thermalized).subspan(whole_bins(result_.set_aside));
    const std::vector<std::size_t> controls = measure_controls(bins);

    const std::size_t bins_per_fit_block =
        whole_bins(static_cast<std::int64_t>(taus_per_fit_block * tau.slowest_tau));
    const std::size_t fit_blocks = bins.size() / bins_per_fit_block;
    result_.improved = converged() && !controls.empty() && fit_blocks >= least_fit_blocks &&
                       std::ranges::count(judgement_.kinds, Normality::poor) == 0;
    const std::vector<Sums> fit =
        result_.improved ? blocks_of(bins, fit_blocks) : std::vector<Sums>{};
    const JackknifeSamples plain(result_.improved ? Bins(fit) : bins, blocks_);
    JackknifeSamples best = plain;
    if (result_.improved) {
      result_.controls.fit_length =
          static_cast<std::int64_t>(bins_per_fit_block) * binned_.aligned_width;
      best.sums = improved_samples(fit, controls, plain.sizes.size());
      set_quantities(best, best.quantities(binned_), plain.quantities(binned_), tau);
    }

    const Bins pilot = pilot_of(thermalized);
    std::vector<Jackknife> correlations;
    std::vector<std::size_t> testable;
    for (std::size_t k = 0; k < distances_; ++k) {
      const std::size_t place = sum::stretch_series + k;
      const Jackknife& own = correlations.emplace_back(best.mean(place));
      const double share = plain.share_lost(tau.magnetization.tau);
      Estimate& estimate = result_.string_correlations.emplace_back(
          result_.improved ? corrected(own, plain.mean(place), share) : corrected(own, own, share));
      const Normality normality = normality_of_mean(pilot, place);
      if (converged() && normality == Normality::poor) estimate.error = undefined;
      if (normality == Normality::good) testable.push_back(k);
    }
    result_.string_correlation_errors =
        error_correlations(correlations, testable, plain.sizes.size());
  }

  /// Returns the places of the usable control variates. Their values in different sweeps are
  /// uncorrelated, so blocks of any length serve for their errors.
  std::vector<std::size_t> measure_controls(Bins bins) {
    std::vector<std::size_t> places;
    for (std::size_t k = distances_; k < names_.size(); ++k)
      places.push_back(sum::stretch_series + k);
    places = usable_controls(bins, places);
    const JackknifeSamples samples(bins, static_cast<std::size_t>(most_blocks));
    std::vector<Jackknife> means;
    std::vector<std::size_t> all;
    for (const std::size_t place : places) {
      all.push_back(means.size());
      result_.controls.names.push_back(names_[place - sum::stretch_series]);
      result_.controls.means.push_back(means.emplace_back(samples.mean(place)).estimate());
    }
    result_.controls.errors = error_correlations(means, all, samples.sizes.size());
    return places;
  }

  const Samples& samples_;
  std::size_t distances_ = 0;
  std::vector<std::string> names_;  ///< Of the stretch series in the aligned bins.
  BinnedSamples binned_;
  Judgement judgement_;
  std::size_t blocks_ = 0;
  Estimates result_;
};

}  // namespace

double pull(const Estimate& estimate, double exact) {
  return estimate.error > 0 ? (estimate.value - exact) / estimate.error : undefined;
}

Estimates estimate(const Samples& samples) {
  validate_beta(samples.beta);
  if (samples.measure_every < 1) throw InputError("measure_every must be at least 1");
  return Estimator(samples).run();
}

}  // namespace ising_holes::analysis
