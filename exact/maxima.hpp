#pragma once

#include <functional>
#include <vector>

namespace ising_holes::exact {

struct Sample {
  double x = 0;
  double y = 0;
};

/// A maximum lies between `left` and `right`, and `top` is the highest sample there.
struct Bracket {
  double left = 0;
  Sample top;
  double right = 0;
};

/// Brackets the maxima of a smooth curve that stand out by more than `prominence`, in order. The
/// ascending `grid` must resolve the curve's slope. Wherever that slope comes near zero the grid is
/// refined, so a maximum that has only just parted from a shoulder is found too.
std::vector<Bracket> bracket_maxima(const std::function<double(double)>& curve,
                                    const std::vector<double>& grid, double prominence);

/// The maximum inside a bracket, to about 1e-7 of the bracket's width or the curve's noise.
Sample locate_maximum(const std::function<double(double)>& curve, Bracket bracket);

}  // namespace ising_holes::exact
