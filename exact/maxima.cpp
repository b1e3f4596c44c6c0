#include "exact/maxima.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cstdint>
#include <utility>

namespace ising_holes::exact {
namespace {

/// Each refinement halves the intervals, so a maximum is found once it is a thousandth of the
/// grid's step from the minimum beside it.
constexpr int refinements = 10;

/// Marks the intervals around each place where the slope keeps its sign, but dips so near to zero
/// that it may cross between samples. A parabola through three slopes can reach zero only if the
/// middle one is well below the steeper neighbour, and we refine where it is less than half.
std::vector<bool> intervals_to_refine(const std::vector<Sample>& samples, double prominence) {
  const auto slope = [&](std::size_t i) {
    return (samples[i + 1].y - samples[i].y) / (samples[i + 1].x - samples[i].x);
  };
  std::vector<bool> refine(samples.size());
  for (std::size_t i = 1; i + 2 < samples.size(); ++i) {
    const double sign = slope(i) < 0 ? -1 : 1;
    const auto [gentle, steep] = std::minmax({sign * slope(i - 1), sign * slope(i + 1)});
    const double here = sign * slope(i);
    if (here <= gentle && 2 * here < steep &&
        steep * (samples[i + 1].x - samples[i].x) > prominence) {
      refine[i - 1] = refine[i] = refine[i + 1] = true;
    }
  }
  return refine;
}

}  // namespace

std::vector<Bracket> bracket_maxima(const std::function<double(double)>& curve,
                                    const std::vector<double>& grid, double prominence) {
  std::vector<Sample> samples;
  samples.reserve(grid.size());
  for (const double x : grid) samples.push_back({x, curve(x)});
  for (int round = 0; round < refinements; ++round) {
    const std::vector<bool> refine = intervals_to_refine(samples, prominence);
    std::vector<Sample> finer;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      finer.push_back(samples[i]);
      if (!refine[i]) continue;
      const double x = (samples[i].x + samples[i + 1].x) / 2;
      finer.push_back({x, curve(x)});
    }
    samples = std::move(finer);
  }

  // The curve turns only once it has gone back from its latest extreme by the prominence.
  std::vector<Bracket> brackets;
  bool rising = false;
  std::size_t extreme = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double advance = (rising ? 1 : -1) * (samples[i].y - samples[extreme].y);
    if (advance < -prominence) {
      if (rising) {
        brackets.push_back({samples[extreme - 1].x, samples[extreme], samples[extreme + 1].x});
      }
      rising = !rising;
      extreme = i;
    } else if (advance > 0) {
      extreme = i;
    }
  }
  return brackets;
}

Sample locate_maximum(const std::function<double(double)>& curve, Bracket bracket) {
  // Brent's method starts from an end, and would stay there if a valley lay inside the bracket.
  // So the bracket is first narrowed around its highest sample, to a sixteenth or less.
  for (int round = 0; round < 4; ++round) {
    for (const bool on_left : {true, false}) {
      double& near = on_left ? bracket.left : bracket.right;
      double& far = on_left ? bracket.right : bracket.left;
      const double x = (near + bracket.top.x) / 2, y = curve(x);
      if (y > bracket.top.y) {
        far = std::exchange(bracket.top, {x, y}).x;
      } else {
        near = x;
      }
    }
  }
  const double width = bracket.right - bracket.left;
  // The 22 bits are the 1e-7 of the bracket that is promised. A maximum is flat, so doubles could
  // give at most 26.
  std::uintmax_t iterations = 50;
  const auto [offset, depth] = boost::math::tools::brent_find_minima(
      [&](double fraction) { return -curve(bracket.left + fraction * width); }, 0.0, 1.0, 22,
      iterations);
  return -depth >= bracket.top.y ? Sample{bracket.left + offset * width, -depth} : bracket.top;
}

}  // namespace ising_holes::exact
