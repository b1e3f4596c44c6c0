#include "exact/evaluation.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/property.hpp"

namespace ising_holes::exact {
namespace {

/// A lattice of any shape, from 1e-9 to a factor of 10 away from T_c on either side.
Query draw_query() {
  const auto power_of_ten = [](std::int64_t least, std::int64_t most) {
    return std::pow(10.0, static_cast<double>(test::draw(16 * least, 16 * most)) / 16);
  };
  const auto count = [&](std::int64_t most) { return std::llround(power_of_ten(0, most)); };
  Query query;
  query.geometry = Model{test::draw(1, 6), count(1) - 1, count(1), 1, power_of_ten(-1, 1)};
  if (test::draw(0, 7) != 0) {
    const Boundary boundary = boundaries.at(test::draw(0, 3));
    query.size = Size{boundary == Boundary::open ? test::draw(1, 6) : count(3), count(3), boundary};
  }
  const double distance = test::draw(0, 1) == 0 ? power_of_ten(-9, 0) : power_of_ten(-1, 0);
  query.temperature = critical_point(query.geometry.as_strips()).tc *
                      std::pow(10.0, test::draw(0, 1) == 0 ? distance : -distance);
  return query;
}

/// The promised accuracy leaves a factor of ten for the estimates of error to be too small.
/// A long double has three more digits than a double, so it shows the double's actual error.
TEST(Evaluation, SlowActualErrorsAreWithinTenTimesTheirEstimates) {
  test::check_property(300, [] {
    const Query query = draw_query();
    const auto rough = in_double(query, {16, 0})->state();
    const auto fine = in_long_double(query, {19, 0})->state();
    for (std::size_t i = 2; i < rough.size(); ++i) {
      if (!(rough[i].log10_error < rough[i].log10_magnitude - 9)) continue;  // It would be refused.
      const double error = std::abs(rough[i].number.value - fine[i].number.value);
      const double estimate =
          std::pow(10.0, std::max(rough[i].log10_error, rough[i].log10_magnitude - 14));
      RC_ASSERT(error <= 10 * estimate);
    }
  });
}

}  // namespace
}  // namespace ising_holes::exact
