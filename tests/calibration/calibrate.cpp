// The program behind scripts/calibrate: calibrate [PART] [EFFORT].

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "tests/calibration/calibrations.hpp"

namespace {

using namespace ising_holes::calibration;

struct Part {
  std::string_view name;
  Findings (*run)(double effort);
};

constexpr Part parts[]{{"studies", random_studies},
                       {"cells", random_cell_studies},
                       {"marginal", marginal_chains},
                       {"magnetic", magnetic_quantities},
                       {"estimators", estimators},
                       {"peaks", peaks},
                       {"scaling", scaling},
                       {"answers", answers},
                       {"cell-answers", cell_answers},
                       {"maps", maps},
                       {"tails", short_chains},
                       {"advice", advice},
                       {"plans", [](double effort) { return plans(effort, true); }},
                       {"cell-plans", [](double effort) { return cell_plans(effort, true); }}};

}  // namespace

int main(int count, char** arguments) try {
  const std::string_view wanted = count > 1 ? arguments[1] : "all";
  const double effort = count > 2 ? std::strtod(arguments[2], nullptr) : 1;
  int passed = 0;
  int failed = 0;
  for (const Part& part : parts) {
    if (!(effort > 0) || (wanted != "all" && wanted != part.name)) continue;
    fmt::print("== {}\n", part.name);
    for (const Finding& finding : part.run(effort)) {
      fmt::print("{}{}\n", finding.text, finding.passes ? "" : "  FAILS");
      ++(finding.passes ? passed : failed);
    }
    std::fflush(stdout);
  }
  if (passed + failed == 0) {
    fmt::print(stderr, "usage: scripts/calibrate [PART] [EFFORT], where PART is one of: all");
    for (const Part& part : parts) fmt::print(stderr, " {}", part.name);
    fmt::print(stderr, "\n");
    return 2;
  }
  fmt::print("{} passed, {} failed\n", passed, failed);
  return failed > 0 ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 3;
}
