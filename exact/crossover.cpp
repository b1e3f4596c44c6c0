#include "exact/crossover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "exact/lattice_solution.hpp"
#include "exact/maxima.hpp"
#include "model/error.hpp"

namespace ising_holes::exact {
namespace {

/// The critical point. Without a transition, these are values that give the grid even steps about
/// the strongest coupling, and c an absolute tolerance of 1e-10.
CriticalPoint scales_of(const Solution& solution) {
  if (solution.geometry().has_transition()) return solution.critical().required();
  return {.tc = solution.geometry().coupling_range().second,
          .amplitude = 0.01,
          .velocity = 1,
          .mass_slope = 0.01};
}

/// The specific heat of one lattice against x = ln(T / T_c).
class SpecificHeatCurve {
 public:
  SpecificHeatCurve(const Solution& solution, const std::optional<Size>& size,
                    BeforeEachPoint before_each_point = {})
      : solution_(solution),
        critical_(scales_of(solution)),
        size_(size),
        before_each_point_(std::move(before_each_point)) {}

  [[nodiscard]] double temperature(double x) const {
    return std::clamp(critical_.tc * std::exp(x), 1 / limits::magnitude, limits::magnitude);
  }

  double operator()(double x) const {
    if (before_each_point_) before_each_point_();
    return solution_.specific_heat({size_, temperature(x)}, tolerance());
  }

  [[nodiscard]] std::vector<Bracket> brackets() const {
    // Two samples can differ by twice the tolerance through error alone. A maximum needs twice
    // that.
    return bracket_maxima(*this, grid(), 4 * tolerance());
  }

  [[nodiscard]] Peak peak(const Bracket& bracket) const {
    const Sample top = locate_maximum(*this, bracket);
    return {temperature(top.x), top.y};
  }

 private:
  /// The absolute error allowed in c. The spike's height is in proportion to the amplitude, so this
  /// resolves it to 1e-8, down to what doubles can give of a c of order one.
  [[nodiscard]] double tolerance() const { return 1e-12 + 1e-8 * critical_.amplitude; }

  /// The width in x of the narrowest feature near T_c. A spike is 1 / (strips mass_slope) wide. The
  /// infinite lattice's narrowest rounded peak is that of one strip, and gets a hundredth of that.
  [[nodiscard]] double width() const {
    double strips = 100;
    if (size_) {
      strips = std::max(static_cast<double>(size_->strips),
                        static_cast<double>(size_->strings) / critical_.velocity);
    }
    return std::max(1e-14, 1 / (strips * critical_.mass_slope));
  }

  /// A step is a quarter of the distance from T_c, and at most 0.15, which puts ten samples on the
  /// peak of a lone bond. That peak is at T = 0.83 J, and the grid runs from a quarter of the least
  /// of the couplings and T_c to six times the greatest.
  [[nodiscard]] std::vector<double> grid() const {
    const auto [weakest, strongest] = solution_.geometry().coupling_range();
    const auto [least, most] = std::minmax({critical_.tc, weakest, strongest});
    const auto step = [&](double x) { return std::min(0.15, 0.25 * std::hypot(x, width())); };
    std::vector<double> xs{0};
    while (xs.back() > std::log(least / critical_.tc / 4))
      xs.push_back(xs.back() - step(xs.back()));
    std::ranges::reverse(xs);
    while (xs.back() < std::log(most / critical_.tc * 6)) xs.push_back(xs.back() + step(xs.back()));
    return xs;
  }

  Solution solution_;
  CriticalPoint critical_;
  std::optional<Size> size_;
  BeforeEachPoint before_each_point_;
};

std::optional<Peak> highest_above(double temperature, const std::vector<Peak>& peaks) {
  std::optional<Peak> highest;
  for (const Peak& peak : peaks) {
    if (peak.temperature > temperature && (!highest || peak.specific_heat > highest->specific_heat))
      highest = peak;
  }
  return highest;
}

NamedPeaks name_maxima(const std::vector<Peak>& maxima, double tc,
                       const std::vector<Peak>& rounded) {
  if (maxima.empty()) return {};
  const Peak nearest = std::ranges::min(
      maxima, {}, [&](const Peak& peak) { return std::abs(peak.temperature - tc); });
  const std::optional<Peak> hotter = highest_above(std::max(tc, nearest.temperature), maxima);
  const bool is_spike = (hotter || !highest_above(tc, rounded)) &&
                        std::ranges::all_of(rounded, [&](const Peak& peak) {
                          return std::abs(nearest.temperature - tc) <
                                 std::abs(nearest.temperature - peak.temperature);
                        });
  if (is_spike) return {nearest, hotter};
  return {std::nullopt, highest_above(tc, maxima)};
}

bool shows_spike_apart(const SpecificHeatCurve& curve, const std::vector<Peak>& rounded) {
  std::vector<Peak> maxima;
  for (const Bracket& bracket : curve.brackets())
    maxima.push_back({curve.temperature(bracket.top.x), bracket.top.y});
  return maxima.size() > 1 && name_maxima(maxima, curve.temperature(0), rounded).spike;
}

}  // namespace

std::vector<Peak> Solution::maxima(const Size& size, const BeforeEachPoint& before) const {
  validate(size);
  const SpecificHeatCurve curve(*this, size, before);
  std::vector<Peak> peaks;
  for (const Bracket& bracket : curve.brackets()) peaks.push_back(curve.peak(bracket));
  return peaks;
}

Crossover Solution::crossover(const Size& size, const BeforeEachPoint& before) const {
  const double tc = critical().required().tc;
  const std::vector<Peak> maxima = this->maxima(size, before);
  if (maxima.empty()) {
    throw InputError(fmt::format(
        "the specific heat of the {} {} of {} has no maximum", to_string(size),
        size.boundary == Boundary::periodic ? "torus" : "lattice", to_string(geometry_)));
  }

  std::vector<Peak> others = maxima;
  const auto nearest = std::ranges::min_element(
      others, {}, [&](const Peak& peak) { return std::abs(peak.temperature - tc); });
  Crossover result{size, *nearest, std::nullopt, maxima, at(size, 1 / tc).specific_heat};
  others.erase(nearest);
  if (!others.empty()) result.other = std::ranges::max(others, {}, &Peak::specific_heat);
  return result;
}

std::vector<Peak> Solution::rounded_peaks(const BeforeEachPoint& before) const {
  const SpecificHeatCurve curve(*this, std::nullopt, before);
  std::vector<Peak> peaks;
  for (const Bracket& bracket : curve.brackets()) {
    if (bracket.top.x != 0 || !geometry_.has_transition()) peaks.push_back(curve.peak(bracket));
  }
  return peaks;
}

std::optional<LogSlopes> log_slopes(std::span<const Crossover> tori) {
  const auto differs = [&](const Crossover& one) { return one.size.strips != tori[0].size.strips; };
  if (std::ranges::none_of(tori, differs)) return std::nullopt;
  const auto log_strips = [](const Crossover& one) {
    return std::log(static_cast<double>(one.size.strips));
  };
  double mean = 0, spread = 0;
  for (const Crossover& one : tori) mean += log_strips(one) / static_cast<double>(tori.size());
  LogSlopes sums;
  for (const Crossover& one : tori) {
    const double x = log_strips(one) - mean;
    spread += x * x;
    sums.peak += x * (one.peak.specific_heat - tori[0].peak.specific_heat);
    sums.at_tc += x * (one.specific_heat_at_tc - tori[0].specific_heat_at_tc);
  }
  return LogSlopes{sums.peak / spread, sums.at_tc / spread};
}

SpikeOnset Solution::spike_onset(double aspect, Boundary boundary, std::int64_t most_strips,
                                 const BeforeEachPoint& before) const {
  using Kind = SpikeOnset::Kind;
  validate_aspect(aspect);
  validate(Size{most_strips, 1});
  const CriticalPoint point = critical().required();
  const std::vector<Peak> rounded = rounded_peaks();
  if (rounded.empty()) return {Kind::single_peak, std::nullopt};

  const auto cells = static_cast<double>(limits::cells);
  const auto most = static_cast<std::int64_t>(
      std::min(static_cast<double>(most_strips), cells * aspect / point.velocity));
  if (most == 0) return {Kind::beyond_limits, std::nullopt};
  const auto size = [&](std::int64_t strips) {
    return Size{strips, size_at_aspect(point, strips, aspect).strings, boundary};
  };
  const auto shows = [&](std::int64_t strips) {
    return shows_spike_apart(SpecificHeatCurve(*this, size(strips), before), rounded);
  };

  std::int64_t without = 0, with = 1;
  while (!shows(with)) {
    if (with == most) return {Kind::beyond_limits, size(most)};
    without = with;
    with = std::min(most, with < 8 ? with + 1 : 4 * with);
  }
  while (with - without > 1) {
    const std::int64_t middle = (with + without) / 2;
    (shows(middle) ? with : without) = middle;
  }
  return {Kind::appears, size(with)};
}

std::optional<Peak> Solution::rounded_peak(const BeforeEachPoint& before) const {
  return highest_above(geometry_.has_transition() ? critical().required().tc : 0,
                       rounded_peaks(before));
}

std::vector<NamedPeaks> Solution::named_peaks(std::span<const Crossover> lattices) const {
  std::vector<NamedPeaks> named;
  named.reserve(lattices.size());
  if (!geometry_.has_transition()) {
    for (const Crossover& lattice : lattices)
      named.push_back({std::nullopt, highest_above(0, lattice.maxima)});
    return named;
  }
  const double tc = critical().required().tc;
  const std::vector<Peak> rounded = rounded_peaks();
  for (const Crossover& lattice : lattices)
    named.push_back(name_maxima(lattice.maxima, tc, rounded));
  return named;
}

Crossover crossover(const Model& model, const Size& size) { return crossover(model, size, {}); }

Crossover crossover(const Model& model, const Size& size,
                    const BeforeEachPoint& before_each_point) {
  return Solution(model).crossover(size, before_each_point);
}

std::vector<Peak> rounded_peaks(const Model& model) { return Solution(model).rounded_peaks(); }

SpikeOnset spike_onset(const Model& model, double aspect) {
  return spike_onset(model, aspect, Boundary::periodic, limits::cells);
}

SpikeOnset spike_onset(const Model& model, double aspect, Boundary boundary,
                       std::int64_t most_strips, const BeforeEachPoint& before_each_point) {
  return Solution(model).spike_onset(aspect, boundary, most_strips, before_each_point);
}

std::optional<Peak> rounded_peak(const Model& model) { return Solution(model).rounded_peak(); }

std::vector<NamedPeaks> named_peaks(const Model& model, std::span<const Crossover> lattices) {
  return Solution(model).named_peaks(lattices);
}

}  // namespace ising_holes::exact
