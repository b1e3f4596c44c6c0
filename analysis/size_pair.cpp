#include "analysis/size_pair.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/distributions.hpp"

namespace ising_holes::analysis {
namespace {

/// The first interval over which the larger lattice's cumulant goes from clearly below the
/// smaller one's to clearly above.
std::optional<std::pair<double, double>> bracket(const Reweighting& smaller,
                                                 const Reweighting& larger) {
  std::optional<double> below;
  for (const double beta : larger.grid()) {
    if (!smaller.covers(beta)) continue;
    const auto small = smaller.at(beta);
    const auto large = larger.at(beta);
    const double lead = pull(
        jackknife_samples([&](std::size_t s) { return large[s].binder - small[s].binder; }), 0);
    if (lead < -2) below = beta;
    // A disordered pair of cumulants, both near 0, may change order by chance.
    if (lead > 2 && below && large[all_data].binder > 0.2) return std::pair{*below, beta};
  }
  return std::nullopt;
}

using Heat = std::function<double(double beta)>;

/// With t = T / T_c - 1 of the smaller lattice running from `least` to `most`.
double collapse_distance(const Heat& smaller, const Heat& larger, double ratio, double beta_c,
                         double least, double most) {
  constexpr int points = 21;
  const double offset = smaller(beta_c) - larger(beta_c);
  double squares = 0;
  std::vector<double> heights;
  for (int i = 0; i < points; ++i) {
    const double t = std::lerp(least, most, i / (points - 1.0));
    heights.push_back(larger(beta_c / (1 + t / ratio)));
    squares += std::pow(smaller(beta_c / (1 + t)) - heights.back() - offset, 2);
  }
  return std::sqrt(squares / points) / (std::ranges::max(heights) - std::ranges::min(heights));
}

}  // namespace

double length_of(const Size& size) {
  return std::sqrt(static_cast<double>(size.strips) * static_cast<double>(size.strings));
}

std::optional<SizePair> SizePair::find(const Joined& smaller, const Joined& larger) {
  SizePair pair;
  pair.smaller_group_ = &smaller.curve.group;
  pair.larger_group_ = &larger.curve.group;
  for (const Reweighting& small : smaller.segments) {
    for (const Reweighting& large : larger.segments) {
      const auto ends = bracket(small, large);
      if (!ends) continue;
      for (std::size_t s = 0; s <= all_data; ++s) {
        const auto lead = [&](double beta) {
          return large.at(beta, s).binder - small.at(beta, s).binder;
        };
        if (!(lead(ends->first) < 0 && lead(ends->second) > 0)) return std::nullopt;
        pair.betas_[s] = find_zero(lead, ends->first, ends->second);
      }
      pair.smaller_ = &small;
      pair.larger_ = &large;
      return pair;
    }
  }
  return std::nullopt;
}

Crossing SizePair::crossing() const {
  return {smaller_group_->size, larger_group_->size,
          jackknife_samples([&](std::size_t s) { return 1 / betas_[s]; }),
          jackknife_samples([&](std::size_t s) { return larger_->at(betas_[s], s).binder; })};
}

Estimate SizePair::nu() const {
  const double ratio = length_of(larger_group_->size) / length_of(smaller_group_->size);
  const double step = 1e-3 * (larger_->grid()[1] - larger_->grid()[0]);
  return jackknife_samples([&](std::size_t s) {
    const auto rise = [&](const Reweighting& curve) {
      return curve.at(betas_[s] + step, s).binder - curve.at(betas_[s] - step, s).binder;
    };
    return std::log(ratio) / std::log(rise(*larger_) / rise(*smaller_));
  });
}

Extrapolation SizePair::collapse() const {
  const double ratio = length_of(larger_group_->size) / length_of(smaller_group_->size);
  const double beta_c = betas_[all_data];
  const auto t_at = [&](double beta) { return beta_c / beta - 1; };
  constexpr double widest = 0.1;  // Farther from T_c nothing is expected to scale.
  const double least =
      std::max({t_at(smaller_->grid().back()), ratio * t_at(larger_->grid().back()), -widest});
  const double most =
      std::min({t_at(smaller_->grid().front()), ratio * t_at(larger_->grid().front()), widest});

  Estimate simulated = jackknife_samples([&](std::size_t s) {
    return collapse_distance([&](double beta) { return smaller_->at(beta, s).specific_heat; },
                             [&](double beta) { return larger_->at(beta, s).specific_heat; }, ratio,
                             beta_c, least, most);
  });
  const auto exact_heat = [](const Group* group) {
    return [group](double beta) {
      return exact::torus(group->model, group->size, beta).specific_heat;
    };
  };
  return {"collapse", simulated,
          collapse_distance(exact_heat(smaller_group_), exact_heat(larger_group_), ratio, beta_c,
                            least, most)};
}

}  // namespace ising_holes::analysis
