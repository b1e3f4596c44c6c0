#include "bench/sim/ratio_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ising_holes::bench {

bool RatioTable::ReportContext(const Context& context) {
  PrintBasicContext(&GetErrorStream(), context);
  return true;
}

void RatioTable::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    nanoseconds_[run.run_name.function_name].push_back(1e9 / run.counters.at(spin_rate));
  }
}

void RatioTable::Finalize() {
  fmt::print("\n{:<48}{:>10}{:>10}{:>8}{:>8}\n", "at the critical point, unless beta is given",
             "ns a spin", "baseline", "ratio", "floor");
  for (const auto& [name, baseline, target, remark] : ratios_) {
    if (!nanoseconds_.contains(name)) continue;
    const double own = std::ranges::min(nanoseconds_[name]);
    fmt::print("{:<48}{:>10.2f}", name + remark, own);
    if (nanoseconds_.contains(baseline)) {
      const double other = std::ranges::min(nanoseconds_[baseline]);
      fmt::print("{:>10.2f}{:>8.{}f}", other, other / own, other / own < 3 ? 2 : 1);
      if (target > 0) fmt::print("{:>8}{}", target, other / own < target ? "  missed" : "");
    }
    fmt::print("\n");
  }
}

}  // namespace ising_holes::bench
