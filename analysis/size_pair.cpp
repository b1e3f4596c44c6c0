#include "analysis/size_pair.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/numerics.hpp"

namespace ising_holes::analysis {
namespace {

/// The first interval over which the larger lattice's curve goes from two errors below the smaller
/// one's to two errors above.
std::optional<std::pair<double, double>> bracket(const Reweighting& smaller,
                                                 const Reweighting& larger,
                                                 const Quantity& quantity) {
  std::optional<double> below;
  for (const double beta : larger.grid()) {
    if (!smaller.covers(beta)) continue;
    const PerSample small = smaller.values(quantity, beta);
    const PerSample large = larger.values(quantity, beta);
    const double lead =
        pull(jackknife_of(for_each_sample([&](std::size_t s) { return large[s] - small[s]; })), 0);
    if (lead < -2) below = beta;
    // Far above T_c both curves are near 0, and may change order by chance. At T_c the cumulant and
    // the length over L are both above 0.2 for any aspect from 1/3 to 3.
    if (lead > 2 && below && large[all_data] > 0.2) return std::pair{*below, beta};
  }
  return std::nullopt;
}

}  // namespace

double length_of(const Size& size) {
  return std::sqrt(static_cast<double>(size.strips) * static_cast<double>(size.strings));
}

std::optional<SizePair> SizePair::find(const ReweightedGroup& smaller,
                                       const ReweightedGroup& larger, const Quantity& quantity) {
  SizePair pair;
  pair.smaller = smaller.curve.group.size;
  pair.larger = larger.curve.group.size;
  pair.quantity_ = &quantity;
  for (const Reweighting& small : smaller.segments) {
    for (const Reweighting& large : larger.segments) {
      const auto ends = bracket(small, large, quantity);
      if (!ends) continue;
      for (std::size_t s = 0; s <= all_data; ++s) {
        const auto lead = [&](double beta) {
          return quantity.of(large.at(beta, s)) - quantity.of(small.at(beta, s));
        };
        if (!(lead(ends->first) < 0 && lead(ends->second) > 0)) return std::nullopt;
        pair.betas_[s] = find_zero(lead, ends->first, ends->second, 30);
      }
      pair.smaller_curve_ = &small;
      pair.larger_curve_ = &large;
      return pair;
    }
  }
  return std::nullopt;
}

PerSample SizePair::temperature() const {
  return for_each_sample([&](std::size_t s) { return 1 / betas_[s]; });
}

PerSample SizePair::value() const { return of_larger(quantity_->of); }

PerSample SizePair::of_larger(double (*function)(const Means&)) const {
  return for_each_sample([&](std::size_t s) { return function(larger_curve_->at(betas_[s], s)); });
}

PerSample SizePair::exponent(double (*function)(const Means&)) const {
  const PerSample large = of_larger(function);
  return for_each_sample([&](std::size_t s) {
    return std::log(large[s] / function(smaller_curve_->at(betas_[s], s))) / std::log(ratio());
  });
}

PerSample SizePair::slope_exponent() const {
  return for_each_sample([&](std::size_t s) {
    return std::log(larger_curve_->slope(*quantity_, betas_[s], s) /
                    smaller_curve_->slope(*quantity_, betas_[s], s)) /
           std::log(ratio());
  });
}

CollapseRange SizePair::collapse_range() const {
  const double beta_c = betas_[all_data];
  const auto t_at = [&](double beta) { return beta_c / beta - 1; };
  const std::vector<double>& small = smaller_curve_->grid();
  const std::vector<double>& large = larger_curve_->grid();
  constexpr double widest = 0.1;  // Farther from T_c nothing is expected to scale.
  return {beta_c, ratio(), std::max({t_at(small.back()), ratio() * t_at(large.back()), -widest}),
          std::min({t_at(small.front()), ratio() * t_at(large.front()), widest})};
}

Estimate SizePair::collapse() const {
  const Quantity& heat = quantity("specific_heat");
  const PerSample distances = for_each_sample([&](std::size_t s) {
    return collapse_distance([&](double beta) { return heat.of(smaller_curve_->at(beta, s)); },
                             [&](double beta) { return heat.of(larger_curve_->at(beta, s)); },
                             collapse_range());
  });
  // Noise alone gives a root mean square that is not zero. The jackknife subtracts that as a bias,
  // and where it is large the value is no better known than the bias itself.
  const Estimate estimate = jackknife_of(distances);
  return {estimate.value, std::hypot(estimate.error, estimate.value - distances[all_data])};
}

double collapse_distance(const std::function<double(double)>& smaller,
                         const std::function<double(double)>& larger, const CollapseRange& range) {
  constexpr int points = 21;
  const double offset = smaller(range.beta_c) - larger(range.beta_c);
  double squares = 0;
  std::vector<double> heights;
  for (int i = 0; i < points; ++i) {
    const double t = std::lerp(range.least, range.most, i / (points - 1.0));
    heights.push_back(larger(range.beta_c / (1 + t / range.ratio)));
    squares += std::pow(smaller(range.beta_c / (1 + t)) - heights.back() - offset, 2);
  }
  return std::sqrt(squares / points) / (std::ranges::max(heights) - std::ranges::min(heights));
}

}  // namespace ising_holes::analysis
