#include "app/api/exact/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/parallel.hpp"

namespace ising_holes::api {
namespace {

using report::Mark;

constexpr int first_intervals = 32;
constexpr int most_halvings = 7;
constexpr double tolerance = 1e-3;  ///< Of the curve's height: under a pixel.

}  // namespace

double between(const report::Range& range, double share, bool logarithmic) {
  const auto [low, high] = range;
  return logarithmic ? low * std::pow(high / low, share) : std::lerp(low, high, share);
}

report::Marks sample_curve(const std::function<double(double)>& f, const report::Range& range,
                           bool logarithmic, std::optional<double> critical) {
  const auto middle = [&](const std::pair<Mark, Mark>& ends) {
    return Mark{between({ends.first.x, ends.second.x}, 0.5, logarithmic)};
  };
  const auto evaluate = [&](report::Marks& marks) {
    analysis::parallel_for(marks.size(), [&](std::size_t i) { marks[i].y = f(marks[i].x); });
  };
  const auto too_near = [&](const Mark& mark) {
    return critical && std::abs(mark.x / *critical - 1) < closest_approach / 2;
  };

  report::Marks marks;
  for (int i = 0; i <= first_intervals; ++i) {
    marks.push_back({between(range, i / (1.0 * first_intervals), logarithmic)});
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
  const report::Range height = report::y_range_of({{.label = "", .marks = marks}});

  // An interval is halved until its middle lies on the chord, or it is too narrow to be seen.
  std::vector<std::pair<Mark, Mark>> open;
  for (std::size_t i = 1; i < marks.size(); ++i) open.emplace_back(marks[i - 1], marks[i]);
  for (int round = 0; round < most_halvings; ++round) {
    std::erase_if(open, [&](const auto& ends) {
      const double width =
          logarithmic ? std::log(ends.second.x / ends.first.x) / std::log(range.high / range.low)
                      : (ends.second.x - ends.first.x) / (range.high - range.low);
      return width < 2e-4 || too_near(middle(ends));
    });
    report::Marks middles(open.size());
    std::ranges::transform(open, middles.begin(), middle);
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

}  // namespace ising_holes::api
