#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>
#include <mutex>

#include "analysis/parallel.hpp"
#include "app/api/run.hpp"
#include "app/report/tables/reasons.hpp"
#include "tests/calibration/calibrations.hpp"
#include "tests/calibration/draws.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::calibration {
namespace {

/// Writes a study with the faults that users make: short chains, cold points, no thermalization,
/// coarse grids, lattices that are small, long or open, and windows that are wide or off centre.
class PoorStudy {
 public:
  explicit PoorStudy(std::uint64_t seed) : draw_(seed) {
    do {
      model_ = {draw_.whole(1, 4), draw_.whole(0, 2), draw_.whole(1, 3), 1,
                study::round_to_digits(draw_.logarithmic(0.4, 2.5), 2)};
      critical_ = exact::critical_point(model_);
    } while (std::max(critical_.velocity, 1 / critical_.velocity) *
                 static_cast<double>(cell_counts(model_).spins) >
             20);
  }

  std::string text() && {
    const std::int64_t kind = draw_.whole(0, 5);
    // Only beta can state an infinite temperature.
    unit_ = kind == 0 ? Unit::beta : static_cast<Unit>(draw_.whole(0, 2));
    std::string text = fmt::format(
        "model = {{ N = {}, m = {}, n = {}, j_horizontal = {} }}\ntemperature.unit = '{}'\n",
        model_.string_spacing, model_.strip_width, model_.string_length, model_.j_horizontal,
        name(unit_));
    text += fmt::format("lattice.boundary = '{}'\n",
                        name(one_in(4) ? boundaries[draw_.whole(1, 3)] : Boundary::periodic));
    text += simulation_keys();
    return text + (kind == 0   ? steps()
                   : kind == 1 ? windows()
                   : kind == 2 ? grid(1)
                               : grid(draw_.whole(2, 3)));
  }

 private:
  bool one_in(std::int64_t count) { return draw_.whole(1, count) == 1; }

  std::string simulation_keys() {
    const double factor = study::round_to_digits(draw_.logarithmic(0.05, 20), 2);
    std::string text =
        fmt::format("[simulation]\nseed = {}\nsweeps_factor = {}\nsweeps = {}\n", draw_.seed,
                    factor, std::llround(draw_.logarithmic(300, 15'000) / factor));
    for (const char* line :
         {"thermalization = 5", "algorithm = 'wolff'", "replicas = 2", "measure_every = 3",
          "correlations = false", "improved = false", "target_error = 0.02"}) {
      if (one_in(6)) text += fmt::format("{}\n", line);
    }
    return text;
  }

  /// The temperatures are in units of T_c.
  [[nodiscard]] std::string scan(const Size& size, std::vector<double> temperatures) const {
    for (double& value : temperatures) {
      if (unit_ != Unit::tc) value *= critical_.tc;
      if (unit_ == Unit::beta) value = 1 / value;
    }
    return fmt::format("[[scan]]\nlattice.sizes = [[{}, {}]]\ntemperature.values = [{:.6g}]\n",
                       size.strips, size.strings, fmt::join(temperatures, ", "));
  }

  Size size_with(std::int64_t strips) {
    return exact::size_at_aspect(critical_, strips, one_in(5) ? draw_.logarithmic(0.15, 6) : 1);
  }

  std::string steps() {
    const double last = draw_.logarithmic(0.8, 1.5);
    const auto count = static_cast<double>(draw_.whole(1, 5));
    std::vector temperatures{HUGE_VAL};
    while (temperatures.back() > last * 1.001)
      temperatures.push_back(last * count / static_cast<double>(temperatures.size()));
    return scan(size_with(draw_.whole(3, 8)), temperatures);
  }

  std::string windows() {
    const Size size = size_with(draw_.whole(2, 4));
    const double widest = draw_.logarithmic(0.1, 0.45);
    const double centre = one_in(2) ? 1 : draw_.logarithmic(0.95, 1.05);
    std::string text;
    for (const std::int64_t factor : {1, 2, 4}) {
      const double delta = widest / static_cast<double>(factor);
      text += scan({factor * size.strips, factor * size.strings},
                   {centre * (1 - delta), centre * (1 + delta)});
    }
    return text;
  }

  /// One range of temperatures for some sizes of one shape.
  std::string grid(std::int64_t sizes) {
    const double low = draw_.logarithmic(0.55, 1.05);
    const double high = low * draw_.logarithmic(1.05, 2);
    const std::vector<double> temperatures = study::spaced(low, high, draw_.whole(2, 6));
    const Size size = size_with(draw_.whole(1, 4));
    std::string text;
    for (std::int64_t factor = 1; sizes-- > 0; factor += draw_.whole(1, factor))
      text += scan({factor * size.strips, factor * size.strings}, temperatures);
    return text;
  }

  Draws draw_;
  Model model_;
  exact::CriticalPoint critical_;
  Unit unit_ = Unit::absolute;
};

}  // namespace

Findings advice(double effort) {
  const auto count = static_cast<std::size_t>(100 * effort);
  std::map<std::size_t, std::string> failures;
  std::vector<double> growths;
  std::mutex mutex;
  analysis::parallel_for(count, [&](std::size_t i) {
    // A study that turns out to have no warning is replaced by another.
    for (std::uint64_t seed = 1000 * i;; ++seed) {
      const test::Scratch folder;
      api::RunOptions options{.folder = folder / "out", .threads = 1};
      options.analysis.report = false;
      const auto run = [&](const api::StudySource& source) {
        return std::get<api::StudyResults>(api::run_study(api::read_study(source), options));
      };
      const api::StudyResults poor = run({.text = PoorStudy(seed).text()});
      if (poor.results.warnings.empty()) continue;
      const std::vector<std::string> left = report::warning_texts(
          (poor.next ? run({api::next_study_file(poor)}) : poor).results.warnings);
      const std::scoped_lock lock(mutex);
      if (poor.next) growths.push_back(poor.next->more_updates / poor.next->updates_so_far);
      if (!left.empty()) failures[i] = fmt::format("  seed {}: {}", seed, left[0]);
      return;
    }
  });
  std::ranges::sort(growths);
  Findings findings{rate_finding("poor studies with a warning after next.toml",
                                 std::ssize(failures), static_cast<std::int64_t>(count), 0.05,
                                 chance_at(effort))};
  if (!growths.empty()) {
    findings.push_back(
        {fmt::format("{:<58}median {:.2g}, most {:.2g}", "its work, over that so far",
                     growths[growths.size() / 2], growths.back())});
  }
  for (const auto& [i, text] : failures) findings.push_back({text});
  return findings;
}

}  // namespace ising_holes::calibration
