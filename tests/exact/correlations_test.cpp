#include "exact/correlations.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <numbers>

#include "model/error.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

double correlation_of(const Model& model, const std::optional<Size>& size, double beta,
                      std::int64_t distance) {
  return string_correlations(model, size, beta, std::array{distance})[0];
}

TEST(Correlations, MatchTheReferenceTable) {
  for (const auto& row : test::reference_table("correlations.csv")) {
    SCOPED_TRACE(to_string(row.model()) + " on " + to_string(row.size()));
    EXPECT_NEAR(correlation_of(row.model(), row.size(), 1 / row["temperature"],
                               std::stoll(row.text.at("distance"))),
                row["correlation"], 1e-9 * row["correlation"] + 1e-12);
  }
}

TEST(Correlations, OrderAndLengthsMatchTheReferenceTable) {
  for (const auto& row : test::reference_table("order.csv")) {
    SCOPED_TRACE(to_string(row.model()) + " at T = " + row.text.at("temperature"));
    const OrderAndLengths found = order_and_lengths(row.model(), 1 / row["temperature"]);
    EXPECT_NEAR(found.string_magnetization, row["string_magnetization"], 1e-10);
    EXPECT_NEAR(found.xi_horizontal / row["xi_horizontal"], 1, 1e-10);
    EXPECT_NEAR(found.xi_vertical / row["xi_vertical"], 1, 1e-10);
  }
}

TEST(Correlations, SquareLatticeAtTcHasWusAmplitudeSlow) {
  // Along a row the correlation tends to 0.70338016 / r^(1/4). The string's two ends are in
  // neighbouring rows, which changes it only at order 1 / r^2.
  const double beta = 1 / critical_point({}).tc;
  EXPECT_NEAR(correlation_of({}, {}, beta, 1), (std::sqrt(0.5) + 2 / std::numbers::pi) / 2, 1e-13);
  EXPECT_NEAR(correlation_of({}, {}, beta, 1000) * std::pow(1000, 0.25), 0.70338016, 1e-7);
}

TEST(Correlations, ALongTorusIsTheInfiniteLatticeSlow) {
  const std::array<std::int64_t, 3> distances{40, 1, 7};
  for (const Model& model : {Model{3, 2, 3, 1, 0.5}, Model{2, 12, 12}}) {
    for (const double fraction : {0.9, 1.0, 1.2}) {
      const double beta = 1 / (fraction * critical_point(model).tc);
      const auto limit = string_correlations(model, std::nullopt, beta, distances);
      // At T_c the difference is of order distance / size.
      const auto found =
          string_correlations(model, Size{10'000'000'000, 100'000'000'001}, beta, distances);
      EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-8), limit));
    }
  }
}

TEST(Correlations, AreTheSameBothWaysRoundATorus) {
  const auto found =
      string_correlations({2, 1, 2}, Size{2, 9}, 0.6, std::array<std::int64_t, 2>{2, 7});
  EXPECT_EQ(found[0], found[1]);
}

TEST(Correlations, LongStringsLeaveHalfThatOfALoneChain) {
  // The strips are rings of 12 spins, and a string's two ends are independent, unless there is only
  // one strip. Then they are the same spin.
  const double z = std::tanh(0.9);
  const double ring = (std::pow(z, 4) + std::pow(z, 8)) / (1 + std::pow(z, 12));
  for (const std::int64_t length : {150, 3000, 1'000'000'000}) {
    EXPECT_NEAR(correlation_of({2, 0, length}, Size{5, 6}, 0.9, 2), ring / 2, 1e-13);
    EXPECT_NEAR(correlation_of({2, 0, length}, Size{1, 6}, 0.9, 2), ring, 1e-13);
    EXPECT_NEAR(correlation_of({2, 0, length}, {}, 0.9, 2), std::pow(z, 4) / 2, 1e-13);
    EXPECT_NEAR(order_and_lengths({2, 0, length}, 0.9).xi_horizontal, -1 / std::log(z), 1e-11);
  }
}

TEST(Correlations, WideStripsHaveTheSurfaceMagnetizationOfAHalfPlaneSlow) {
  // McCoy and Wu's boundary magnetization. The strings are too weak to change it, but they do
  // align the strips below T_c. Above T_c the string's two ends are independent.
  const Model model{2, 300, 300};
  const double tc = critical_point(model).tc;
  for (const double fraction : {0.9, 1.1}) {
    const double k = 1 / (fraction * tc);
    const double squared = (std::cosh(2 * k) - 1 / std::tanh(2 * k)) / (std::cosh(2 * k) - 1);
    EXPECT_NEAR(correlation_of(model, {}, k, 60), fraction < 1 ? squared : squared / 2, 1e-10);
    const double magnetization = order_and_lengths(model, k).string_magnetization;
    EXPECT_NEAR(magnetization * magnetization, fraction < 1 ? squared : 0, 1e-10);
  }
}

TEST(Correlations, LengthsDivergeWithTheVelocityAsTheirRatioSlow) {
  const Model model{6, 4, 4};
  const CriticalPoint critical = critical_point(model);
  const OrderAndLengths at_tc = order_and_lengths(model, 1 / critical.tc);
  EXPECT_EQ(at_tc.string_magnetization, 0);
  EXPECT_EQ(at_tc.xi_horizontal, INFINITY);
  EXPECT_EQ(at_tc.xi_vertical, INFINITY);
  const auto near = [&](double t) { return order_and_lengths(model, (1 + t) / critical.tc); };
  for (const double t : {-1e-13, 1e-13}) {
    const OrderAndLengths found = near(t);
    EXPECT_NEAR((found.xi_horizontal / 6) / (found.xi_vertical / 8), critical.velocity, 1e-9);
  }
  const auto amplitude = [&](double t) {
    const OrderAndLengths found = near(t);
    return found.string_magnetization * std::pow(found.xi_vertical, 0.125);
  };
  EXPECT_NEAR(amplitude(1e-14), amplitude(1e-11), 1e-9);
}

TEST(Correlations, SquareLatticeHasOnsagersLengthsWhenColdAndHotSlow) {
  for (const double k : {1e-12, 1e-3, 5.0, 40.0}) {
    const double expected = 1 / std::abs(2 * k + std::log(std::tanh(k)));
    EXPECT_NEAR(order_and_lengths({1, 6, 1}, k).xi_horizontal / expected, 1, 1e-10) << k;
  }
}

TEST(Correlations, RigidColumnsFormAChainSlow) {
  // Each column of this torus is all but frozen into one spin, so 1 - a^2 needs more digits. The
  // columns then form a ring with three times the horizontal coupling.
  const double z = std::tanh(3 * 40 * 0.01);
  EXPECT_NEAR(correlation_of({1, 0, 1, 1, 0.01}, Size{3, 7}, 40, 2),
              (std::pow(z, 2) + std::pow(z, 5)) / (1 + std::pow(z, 7)), 1e-12);
  // Near T_c, weak horizontal bonds make a chain in a transverse field, which has 2 / pi.
  const Model weak{1, 0, 1, 1, 1e-25};
  EXPECT_NEAR(correlation_of(weak, {}, 1 / critical_point(weak).tc, 1), 2 / std::numbers::pi,
              1e-11);
}

TEST(Correlations, FreeSpinsHaveNone) {
  EXPECT_EQ(correlation_of({6, 4, 4}, Size{2, 12}, 0, 1), 0);
  EXPECT_EQ(order_and_lengths({6, 4, 4}, 0).xi_horizontal, 0);
}

TEST(Correlations, RefuseInvalidArguments) {
  EXPECT_THROW(correlation_of({}, {}, 1, 0), InputError);
  EXPECT_THROW(correlation_of({}, {}, 1, max_distance + 1), InputError);
  EXPECT_THROW(correlation_of({}, Size{4, 4}, 1, 4), InputError);
  EXPECT_THROW(correlation_of({}, Size{4, 4, Boundary::open_vertical}, 1, 1), InputError);
  EXPECT_THROW(correlation_of({}, {}, -1, 1), InputError);
}

}  // namespace
}  // namespace ising_holes::exact
