#include "app/report/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/parallel.hpp"

namespace ising_holes::report {
namespace {

constexpr int first_intervals = 32;
constexpr int most_halvings = 7;
constexpr double tolerance = 1e-3;  ///< Of the curve's height: under a pixel.

}  // namespace

std::vector<Mark> sample_curve(const std::function<double(double)>& f, const Range& range,
                               bool logarithmic, std::optional<double> critical) {
  const auto between = [&](double low, double high, double share) {
    return logarithmic ? low * std::pow(high / low, share) : std::lerp(low, high, share);
  };
  const auto evaluate = [&](std::vector<Mark>& marks) {
    analysis::parallel_for(marks.size(), [&](std::size_t i) { marks[i].y = f(marks[i].x); });
  };
  const auto too_near = [&](const Mark& mark) {
    return critical && std::abs(mark.x / *critical - 1) < closest_approach / 2;
  };

  std::vector<Mark> marks;
  for (int i = 0; i <= first_intervals; ++i) {
    marks.push_back({between(range.low, range.high, i / (1.0 * first_intervals))});
  }
  for (int decade = 1; critical && decade <= std::lround(-std::log10(closest_approach)); ++decade) {
    for (const double side : {-1.0, 1.0}) {
      const double x = *critical * (1 + side * std::pow(10.0, -decade));
      if (range.low < x && x < range.high) marks.push_back({x});
    }
  }
  std::erase_if(marks, too_near);
  std::ranges::sort(marks, {}, &Mark::x);
  evaluate(marks);
  const Range height = y_range_of({{.label = "", .marks = marks}});

  // An interval is halved until its middle lies on the chord, or it is too narrow to be seen.
  std::vector<std::pair<Mark, Mark>> open;
  for (std::size_t i = 1; i < marks.size(); ++i) open.emplace_back(marks[i - 1], marks[i]);
  for (int round = 0; round < most_halvings; ++round) {
    std::erase_if(open, [&](const auto& ends) {
      const double width =
          logarithmic ? std::log(ends.second.x / ends.first.x) / std::log(range.high / range.low)
                      : (ends.second.x - ends.first.x) / (range.high - range.low);
      return width < 2e-4 || too_near({between(ends.first.x, ends.second.x, 0.5)});
    });
    std::vector<Mark> middles(open.size());
    std::ranges::transform(open, middles.begin(), [&](const auto& ends) {
      return Mark{between(ends.first.x, ends.second.x, 0.5)};
    });
    evaluate(middles);
    std::vector<std::pair<Mark, Mark>> still_open;
    for (std::size_t i = 0; i < open.size(); ++i) {
      const auto& [left, right] = open[i];
      marks.push_back(middles[i]);
      if (std::abs(middles[i].y - (left.y + right.y) / 2) >
          tolerance * (height.high - height.low)) {
        still_open.emplace_back(left, middles[i]);
        still_open.emplace_back(middles[i], right);
      }
    }
    open = std::move(still_open);
  }
  std::ranges::sort(marks, {}, &Mark::x);
  return marks;
}

}  // namespace ising_holes::report
