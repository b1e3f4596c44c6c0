#pragma once

#include <string>
#include <vector>

#include "app/report/figures/chart.hpp"

/// Where an axis is numbered, for every renderer.
namespace ising_holes::report {

struct Tick {
  double value = 0;
  std::string label;  ///< In the notation that Label reads.
};

/// The distance between at most so many ticks over a length: 1, 2 or 5 times a power of ten.
double tick_step(double length, int most_ticks);

inline constexpr int most_horizontal_ticks = 8;
int most_vertical_ticks(const Panel& panel);

/// Round numbers for a logarithmic axis, which for counts are powers of two. There are none for an
/// axis that is linear, or so narrow that equal steps serve it better.
std::vector<Tick> logarithmic_ticks(const Axis& axis, int most_ticks);

}  // namespace ising_holes::report
