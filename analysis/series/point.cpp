#include "analysis/series/point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/series/controls.hpp"
#include "analysis/series/convergence.hpp"
#include "analysis/series/string_errors.hpp"
#include "analysis/thresholds.hpp"
#include "model/error.hpp"

namespace ising_holes::analysis {
namespace {

Convergence convergence_of(Reason reason) {
  if (reason == Reason::none) return Convergence::converged;
  if (reason == Reason::frozen) return Convergence::frozen;
  return reason == Reason::too_short ? Convergence::too_short : Convergence::replicas_disagree;
}

/// The events behind a mean, from its skewness in the pilot, which is 1 / sqrt(k) for k events.
double events_by_skewness(std::vector<StretchSum> sums) {
  std::erase_if(sums, [](const StretchSum& own) { return own.count == 0; });
  sums.resize(static_cast<std::size_t>(
      std::ceil(threshold::pilot_share * static_cast<double>(sums.size()))));
  StretchSum whole;
  for (const auto& [sum, count] : sums) whole = {whole.sum + sum, whole.count + count};
  double squares = 0;
  double cubes = 0;
  for (const auto& [sum, count] : sums) {
    const double deviation = sum - count * (whole.sum / whole.count);
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  return squares > 0 ? std::pow(squares, 3) / (cubes * cubes) / threshold::pilot_share : 0;
}

/// The steps from the series of one point to its estimates.
class PointAnalyzer {
 public:
  explicit PointAnalyzer(const Samples& samples) : samples_(samples), binned_(samples) {}

  PointAnalysis run() && {
    const std::size_t skip = unthermalized_bins(samples_, binned_);
    const std::vector<Sums> bins = concatenate(binned_.bins, skip);
    if (bins.empty()) return {};
    const Autocorrelation tau(bins);
    judgement_ = judge_convergence(samples_, binned_, skip, bins, tau);
    const Bins used = Bins(bins).subspan(judgement_.set_aside);
    select(skip, tau.slowest_tau);
    describe_chain(skip, tau, total(bins)[sum::count], total(used)[sum::count]);

    const auto blocks = static_cast<std::size_t>(std::clamp<double>(
        2 * result_.independent_samples / threshold::taus_per_block, least_blocks, most_blocks));
    const Jackknife plain(samples_, point_.selection, blocks);
    const Means means = means_by(plain, used);
    result_.energy_plain = quantity("energy").of(means).estimate();
    result_.specific_heat_plain = quantity("specific_heat").of(means).estimate();
    add_tau_error(plain, windowed_products(used, sum::energy, tau.energy.window), means);
    point_.selection.mean_energy = means.energy.value();
    if (!add_improved_quantities(used)) add_quantities(plain, means);
    return std::move(point_);
  }

 private:
  [[nodiscard]] bool converged() const { return judgement_.reason == Reason::none; }

  void select(std::size_t skip, double tau) {
    Selection& selection = point_.selection;
    std::size_t to_set_aside = judgement_.set_aside;
    for (const std::vector<Sums>& own : binned_.bins) {
      const std::size_t first = std::min(skip, own.size());
      const std::size_t set_aside = std::min(own.size() - first, to_set_aside);
      to_set_aside -= set_aside;
      selection.first.push_back(static_cast<std::int64_t>(first + set_aside) * binned_.width);
    }
    selection.segment_length = std::max(stretch_length, 4 * binned_.width);
    selection.tau = tau;
    point_.magnetization = judgement_.magnetization;
  }

  void describe_chain(std::size_t skip, const Autocorrelation& tau, double thermalized,
                      double used) {
    const auto every = static_cast<double>(samples_.measure_every);
    result_.dropped = static_cast<std::int64_t>(skip) * binned_.width;
    result_.set_aside = static_cast<std::int64_t>(thermalized - used);
    if (tau.energy.variance > 0) result_.tau_energy = tau.energy.tau * every;
    // Measuring every k sweeps shows (k / 2) coth(k / (2 tau)), which is within 10% of tau only if
    // it exceeds k.
    result_.tau_is_bound = every > 1 && result_.tau_energy < every;
    result_.energy_spread = std::sqrt(tau.energy.variance);
    result_.independent_samples = used / (2 * tau.slowest_tau);
    point_.reason = judgement_.reason;
    result_.convergence = convergence_of(judgement_.reason);
    result_.shortfall = judgement_.shortfall;
    result_.frozen_bonds = judgement_.frozen_bonds;
    if (converged()) return;
    // A short series tends to understate its tau, and the next pilot has noise of its own.
    constexpr double margin = 3;
    const double each = thermalized / static_cast<double>(replicas_with_data(samples_));
    result_.sweeps_needed = practical_sweeps(
        samples_,
        every * (margin * judgement_.shortfall * each + static_cast<double>(result_.dropped)));
  }

  /// The resampled means of the sums that sum_of(first bin, bins) gives for each segment.
  template <class SumOf>
  [[nodiscard]] std::vector<Resampled> resample(const Jackknife& jackknife, SumOf sum_of) const {
    Jackknife::Totals totals;
    for (std::size_t i = 0, first = 0; i < jackknife.segments().size(); ++i) {
      const auto bins = static_cast<std::size_t>(
          std::ceil(jackknife.segments()[i].length() / static_cast<double>(binned_.width)));
      jackknife.add(totals, i, sum_of(first, bins));
      first += bins;
    }
    return jackknife.means(std::move(totals));
  }

  [[nodiscard]] Means means_by(const Jackknife& jackknife, Bins used) const {
    Means means = binned_.means_of(resample(jackknife, [&](std::size_t first, std::size_t bins) {
      return total(used.subspan(first, bins));
    }));
    rest_magnetization_on(means, judgement_.magnetization);
    for (std::size_t k = 0; k < bond_kinds.size(); ++k) {
      means.kind_energy[k] = means.kind_energy[k].resting_on(judgement_.kinds[k]);
      means.kind_covariance[k] = means.kind_covariance[k].resting_on(judgement_.kinds[k]);
    }
    return means;
  }

  void add_tau_error(const Jackknife& plain, const std::vector<double>& products,
                     const Means& means) {
    const Resampled product = resample(plain, [&](std::size_t first, std::size_t bins) {
      return std::array{std::accumulate(&products[first], &products[first] + bins, 0.0)};
    })[0];
    const auto every = static_cast<double>(samples_.measure_every);
    result_.tau_energy_error = (every * product / (2 * means.energy_variance)).estimate().error;
  }

  /// Measures the control variates, and regresses on them if the chain allows it.
  bool add_improved_quantities(Bins used) {
    Selection& selection = point_.selection;
    std::vector<std::string> usable = measure_controls(samples_, selection, result_.controls);
    const double length = 2 * selection.tau * result_.independent_samples;
    if (!converged() || !std::ranges::all_of(judgement_.kinds, &Support::suffices) ||
        length + static_cast<double>(result_.set_aside) < threshold::least_improved_measurements)
      return false;
    while (!usable.empty()) {
      Selection regressed = with_regression(samples_, selection, usable, length);
      // Each block of the regression can be one of the jackknife. An error from only 32 blocks
      // gives half again as many pulls beyond 3.
      const Jackknife jackknife(samples_, regressed, most_blocks);
      Means means = means_by(jackknife, used);
      if (flips_leave_too_little(regressed, means, length)) {
        std::erase_if(usable, series_name::is_of_flips);
        continue;
      }
      if (predicts_strings(regressed)) widen_for_predicted_strings(means, selection.tau, length);
      selection = std::move(regressed);
      result_.improved = true;
      result_.controls.fit_length =
          static_cast<std::int64_t>(selection.segments_per_fit_block) * selection.segment_length;
      add_quantities(jackknife, means);
      return true;
    }
    return false;
  }

  void add_quantities(const Jackknife& jackknife, const Means& means) {
    std::vector<Resampled> values = quantities_of(means);
    point_.energy = values[quantity_index("energy")];
    result_.correlation = correlation(point_.energy, values[quantity_index("specific_heat")]);
    result_.quantities.values = estimates_of(values);
    result_.reasons = reasons_of(values);
    // The verdict does not test the magnetic quantities.
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (quantity_table()[i].basis == Basis::magnetization) values[i] = undefined;
    }
    result_.quantity_errors = correlations_of(values, *jackknife.source());
    result_.blocks = result_.quantity_errors.blocks;
    result_.energy = result_.quantities["energy"];
    result_.specific_heat = result_.quantities["specific_heat"];
    result_.abs_magnetization = result_.quantities["abs_magnetization"];
    result_.susceptibility = result_.quantities["susceptibility"];
    result_.binder = result_.quantities["binder"];
    add_string_correlations(jackknife);
  }

  void add_string_correlations(const Jackknife& jackknife) {
    std::vector<Resampled> values;
    for (const std::int64_t distance : correlation_distances(samples_.geometry(), samples_.size)) {
      const std::vector<StretchSum> sums = sum_stretches(
          samples_, std::string(series_name::correlation_prefix) + std::to_string(distance),
          jackknife.segments());
      const Resampled mean = mean_of_stretches(jackknife, sums);
      if (std::isnan(mean.value())) return;
      values.push_back(
          converged() ? mean.resting_on({events_by_skewness(sums), Reason::rare_events}) : mean);
    }
    result_.string_correlations = estimates_of(values);
    result_.string_correlation_errors = correlations_of(values, *jackknife.source());
  }

  const Samples& samples_;
  BinnedSamples binned_;
  Judgement judgement_;
  PointAnalysis point_;
  Estimates& result_ = point_.estimates;
};

}  // namespace

void rest_magnetization_on(Means& means, const Support& support) {
  for (Resampled* mean :
       {&means.abs_magnetization, &means.magnetization_variance, &means.magnetization_fourth}) {
    *mean = mean->resting_on(support);
  }
}

double practical_sweeps(const Samples& samples, double sweeps) {
  const auto spins = static_cast<double>(samples.geometry().spins(samples.size));
  if (!(sweeps <=
        std::min(threshold::most_advised_sweeps, threshold::most_advised_updates / spins)))
    return undefined;
  const double step = std::pow(10.0, std::max(0.0, std::floor(std::log10(sweeps)) - 1));
  return std::ceil(sweeps / step) * step;
}

PointAnalysis analyze_point(const Samples& samples) {
  std::ignore = samples.geometry().counts(samples.size);  // It refuses an invalid lattice.
  validate_beta(samples.beta);
  if (samples.measure_every < 1) throw InputError("measure_every must be at least 1");
  return PointAnalyzer(samples).run();
}

Estimates estimate(const Samples& samples) { return analyze_point(samples).estimates; }

double pull(const Estimate& estimate, double exact) {
  return estimate.error > 0 ? (estimate.value - exact) / estimate.error : undefined;
}

}  // namespace ising_holes::analysis
