#include "sim/series_evaluator.hpp"

#include <algorithm>
#include <string>

#include "sim/fourier.hpp"
#include "sim/lattice.hpp"

namespace ising_holes::sim {

SeriesEvaluator::SeriesEvaluator(const ChainSpec& spec) {
  const Lattice lattice(spec);
  spins_ = static_cast<double>(lattice.counts.spins);
  const auto add = [&](std::string_view name, std::string_view suffix, std::int64_t period) {
    series_.push_back({std::string(name).append(suffix), period});
  };
  // A lattice that is one site wide has no wave number but zero.
  if (spec.correlations && lattice.joined_horizontally && lattice.width > 1) {
    add(series_name::structure_factor_horizontal, "", 1);
    modes_.push_back({&FourierSums::horizontal, horizontal_sum_over_sites(lattice)});
  }
  if (spec.correlations && lattice.joined_vertically && lattice.height > 1) {
    add(series_name::structure_factor_vertical, "", 1);
    modes_.push_back({&FourierSums::vertical, vertical_sum_over_sites(lattice)});
  }
  if (spec.correlations) {
    for (const std::int64_t distance : correlation_distances(spec.geometry(), spec.size)) {
      add(series_name::correlation_prefix, std::to_string(distance), stretch_length);
      ++distances_;
    }
    strings_ = static_cast<double>(lattice.strips_with_strings * lattice.strings);
    interval_ = static_cast<double>(correlation_interval(spec));
  }
  if (spec.has_colourings()) {
    controls_.emplace(spec);
    for (std::size_t i = 0; i < controls_->count(); ++i)
      add(series_name::control_prefix, ControlVariates::names[i], stretch_length);
  }
  if (spec.has_flips()) {
    for (const std::string& name : flips_.emplace(spec).series_names())
      add(name, "", stretch_length);
  }
  values_.resize(series_.size());
}

std::span<const double> SeriesEvaluator::evaluate(std::int64_t index,
                                                  const Measurement& measurement,
                                                  const Observation& observation,
                                                  const FlipCounts* flips) {
  auto value = values_.begin();
  for (const Mode& mode : modes_) {
    const std::complex<double> sum = 2.0 * (observation.fourier.*mode.up_spins) - mode.all_sites;
    const double squared = sum.real() * sum.real() + sum.imag() * sum.imag();
    // A phase is good to about 1e-15, so what is left of a mode that vanishes is below this bound.
    const double rounding = 1e-13 * spins_;
    *value++ = squared > rounding * rounding ? squared / spins_ : 0;
  }
  // Only one measurement of each interval has the products, and it stands for them all.
  for (std::size_t i = 0; i < distances_; ++i) {
    *value++ = interval_ * static_cast<double>(observation.string_products[i]) / strings_;
  }
  if (controls_) {
    satisfied_sum += controls_->weighted(observation.satisfied);
    const double centre = satisfied_sum / static_cast<double>(index + 1);
    const ControlVariates::Values found = controls_->evaluate(measurement, observation, centre);
    value = std::copy_n(found.begin(), controls_->count(), value);
  }
  if (flips_) flips_->evaluate(measurement, *flips, {value, values_.end()});
  return values_;
}

}  // namespace ising_holes::sim
