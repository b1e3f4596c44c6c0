#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string_view>

#include "app/report/figures/chart.hpp"

/// What the tests of figures look at.
namespace ising_holes::report {

using Labels = std::vector<std::string>;
using Numbers = std::vector<double>;

inline const std::vector<Panel>& panels_of(const Figure& figure) {
  return std::get<Chart>(figure.content).panels;
}

inline Labels legend_of(const Panel& panel) {
  Labels legend;
  for (const Trace& trace : panel.traces) {
    if (!trace.label.empty()) legend.push_back(trace.label);
  }
  return legend;
}

/// Throws std::out_of_range if no trace has this label.
inline const Trace& trace_labelled(const Panel& panel, std::string_view label) {
  return panel.traces.at(std::ranges::find(panel.traces, label, &Trace::label) -
                         panel.traces.begin());
}

/// One coordinate of the marks that are drawn.
inline Numbers drawn(const Trace& trace, double Mark::*coordinate) {
  Numbers numbers;
  for (const Mark& mark : trace.marks) {
    if (is_drawn(mark)) numbers.push_back(mark.*coordinate);
  }
  return numbers;
}

}  // namespace ising_holes::report
