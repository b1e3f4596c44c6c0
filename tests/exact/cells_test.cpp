#include <gmock/gmock.h>

#include <cmath>

#include "exact/evaluation.hpp"
#include "exact/lattice_solution.hpp"
#include "model/error.hpp"
#include "tests/support/drawings.hpp"
#include "tests/support/reference_table.hpp"

namespace ising_holes::exact {
namespace {

Geometry geometry_in(const test::ReferenceRow& row) {
  return {test::reference_cell(row.text.at("cell")), row["j_vertical"], row["j_horizontal"],
          row["j_string"]};
}

/// To the accuracy that is promised for a drawn cell. `floor` is the reference's own absolute
/// error.
void expect_same_state(const Thermodynamics& found, const Thermodynamics& wanted,
                       double floor = 0) {
  EXPECT_NEAR(found.free_energy, wanted.free_energy, 1e-10 * std::abs(wanted.free_energy) + floor);
  EXPECT_NEAR(found.energy, wanted.energy, 1e-10 * std::abs(wanted.energy) + floor);
  if (found.specific_heat == wanted.specific_heat) return;  // Both may be infinite.
  EXPECT_NEAR(found.specific_heat, wanted.specific_heat, 1e-8 * wanted.specific_heat + floor);
}

TEST(Cells, MeetTheReferenceValues) {
  for (const test::ReferenceRow& row : test::reference_table("cells.csv")) {
    const std::optional<Size> size =
        row.text.at("strips").empty() ? std::nullopt : std::optional(row.size());
    SCOPED_TRACE(row.text.at("cell") + " " + (size ? to_string(*size) : "") + " " +
                 row.text.at("temperature"));
    expect_same_state(Solution(geometry_in(row)).at(size, 1 / row["temperature"]),
                      {row["free_energy"], row["energy"], 0, row["specific_heat"]}, 1e-14);
  }
}

TEST(Cells, SlowMeetTheReferenceCriticalPoints) {
  for (const test::ReferenceRow& row : test::reference_table("cells-critical.csv")) {
    SCOPED_TRACE(row.text.at("cell"));
    const CriticalPoint point = Solution(geometry_in(row)).critical().required();
    EXPECT_NEAR(point.tc / row["tc"], 1, 1e-10);
    EXPECT_NEAR(point.amplitude / row["amplitude"], 1, 1e-10);
    EXPECT_NEAR(point.velocity / row["velocity"], 1, 1e-10);
    EXPECT_NEAR(point.mass_slope / row["mass_slope"], 1, 1e-10);
    EXPECT_NEAR(point.skew, row["skew"], row["skew"] == 0 ? 0 : 1e-10);
  }
}

// Codello, arXiv:1008.4720. That of the honeycomb is 2 / ln(2 + sqrt 3).
TEST(Cells, HaveThePublishedCriticalTemperatures) {
  EXPECT_NEAR(Solution(test::reference_cell("square-octagon")).critical().required().tc,
              1.438695454, 5e-10);
  const Solution honeycomb(test::reference_cell("honeycomb"));
  EXPECT_NEAR(honeycomb.critical().required().tc, 1.518651435, 5e-10);
  EXPECT_EQ(honeycomb.critical().required().tc,
            static_cast<double>(2 / std::log(2 + std::sqrt(3.0L))));
}

/// f, e and c, and then e and c of each kind of bond, from every state of the spins.
std::array<long double, 9> sum_over_states(const Geometry& geometry, const Size& size,
                                           long double beta) {
  const std::int64_t rows = geometry.rows(size), columns = geometry.columns(size);
  std::vector<int> number(rows * columns);
  int spins = 0;
  for (std::int64_t k = 0; k < rows * columns; ++k)
    number[k] = geometry.has_spin(k / columns, k % columns) ? spins++ : -1;
  std::vector<std::tuple<int, int, BondKind>> bonds;
  for (std::int64_t k = 0; k < rows * columns; ++k) {
    const std::int64_t row = k / columns, column = k % columns;
    const auto right = geometry.bond_to_right(row, column),
               below = geometry.bond_below(row, column);
    if (right && (column + 1 < columns || joins_left_and_right(size.boundary)))
      bonds.emplace_back(number[k], number[row * columns + (column + 1) % columns], *right);
    if (below && (row + 1 < rows || joins_top_and_bottom(size.boundary)))
      bonds.emplace_back(number[k], number[(row + 1) % rows * columns + column], *below);
  }
  long double z = 0;
  std::array<long double, 3> first{}, second{};
  for (unsigned state = 0; state < 1U << spins; ++state) {
    std::array<long double, 3> part{};
    for (const auto& [from, to, kind] : bonds)
      part[static_cast<std::size_t>(kind)] += ((state >> from ^ state >> to) & 1) != 0
                                                  ? geometry.coupling(kind)
                                                  : -geometry.coupling(kind);
    const long double energy = part[0] + part[1] + part[2], weight = std::exp(-beta * energy);
    z += weight;
    for (std::size_t k = 0; k < 3; ++k)
      first[k] += weight * part[k], second[k] += weight * part[k] * energy;
  }
  std::array<long double, 9> sums{-std::log(z) / beta / spins};
  for (std::size_t k = 0; k < 3; ++k) {
    sums[1] += sums[3 + 2 * k] = first[k] / z / spins;
    sums[2] += sums[4 + 2 * k] =
        beta * beta * (second[k] - first[k] * (first[0] + first[1] + first[2]) / z) / z / spins;
  }
  return sums;
}

TEST(Cells, SlowRandomOnesAgreeWithSumsOverTheirSpins) {
  test::check_property(400, [] {
    const Geometry geometry = test::draw_cell(4, 3);
    Size size{test::draw(1, 4), test::draw(1, 4), boundaries.at(test::draw(0, 3))};
    while (geometry.spins(size) > 13) --(size.strips > size.strings ? size.strips : size.strings);
    const Solution solution(geometry);
    const bool at_tc = geometry.has_transition() && test::draw(0, 5) == 0;
    const double beta =
        at_tc ? 1 / solution.critical().required().tc : static_cast<double>(test::draw(1, 15)) / 10;
    const Thermodynamics state = solution.at(size, beta);
    std::vector found{state.free_energy, state.energy, state.specific_heat};
    for (const Number& share : solution.solve_kinds({size, beta, Unit::beta}))
      found.push_back(share.value);
    const auto sums = sum_over_states(geometry, size, beta);
    for (std::size_t i = 0; i < sums.size(); ++i)
      RC_ASSERT(std::abs(found[i] - sums[i]) <=
                (i > 0 && i % 2 == 0 ? 1e-8 : 1e-10) * std::abs(sums[i]) + 1e-14);
  });
}

class PapersCells : public testing::TestWithParam<Geometry> {};

TEST_P(PapersCells, SlowAgreeWithTheClosedFormWhenDrawn) {
  const Solution closed(GetParam()), drawn(GetParam().drawn());
  const CriticalPoint point = closed.critical().required(), own = drawn.critical().required();
  EXPECT_NEAR(own.tc / point.tc, 1, 1e-12);
  EXPECT_NEAR(own.amplitude / point.amplitude, 1, 1e-8);
  EXPECT_NEAR(own.velocity / point.velocity, 1, 1e-8);
  EXPECT_NEAR(own.mass_slope / point.mass_slope, 1, 1e-8);
  const std::vector<std::optional<Size>> sizes{std::nullopt, Size{3, 5},
                                               size_at_aspect(point, 200, 1)};
  for (const std::optional<Size>& size : sizes) {
    for (const double t : {0.2, 0.7, 1 - 1e-6, 1.0, 1 + 1e-6, 1.3, 100.0}) {
      SCOPED_TRACE((size ? to_string(*size) : "infinite") + " at " + std::to_string(t));
      expect_same_state(drawn.at(size, 1 / (t * (t == 1 ? own : point).tc)),
                        closed.at(size, 1 / (t * point.tc)));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Cells, PapersCells,
                         testing::Values(Model{1, 0, 1}, Model{6, 4, 4},
                                         Geometry({3, 2, 3, 1, 0.5}, 1.4), Model{3, 16, 16}));

TEST(Cells, SlowAreTheSameShiftedDoubledOrTransposed) {
  test::check_property(40, [] {
    const Geometry geometry = test::draw_cell(3, 4);
    const Pattern& cell = geometry.pattern().value();
    const auto [horizontal, vertical, string] = geometry.couplings();
    const std::int64_t rows = cell.rows(), columns = cell.columns();
    const Pattern doubled = test::cell_of(
        2 * rows, columns, [&](auto row, auto column) { return cell.at(row, column); });
    const Pattern transposed = test::cell_of(columns, rows, [&](auto row, auto column) {
      const auto turned = [](std::optional<BondKind> bond, BondKind plain) {
        return !bond || bond == BondKind::string ? bond : plain;
      };
      const Pattern::Site& site = cell.at(column, row);
      return Pattern::Site{site.has_spin, turned(site.below, BondKind::horizontal),
                           turned(site.right, BondKind::strip)};
    });
    const double tc = geometry.has_transition() ? Solution(geometry).critical().required().tc : 1;
    const double beta =
        1 / (tc * std::array{0.4, 0.9, 1 - 1e-6, 1.001, 2.0, 100.0}[test::draw(0, 5)]);
    const std::int64_t strips = std::array{1, 3, 40, 1000}[test::draw(0, 3)],
                       strings = std::array{1, 7, 300}[test::draw(0, 2)];
    const bool is_torus = test::draw(0, 2) > 0;
    const auto state = [&](const Geometry& own, const Size& size) {
      return Solution(own).at(is_torus ? std::optional(size) : std::nullopt, beta);
    };
    const Thermodynamics wanted = state(geometry, {2 * strips, strings});
    expect_same_state(state({doubled, vertical, horizontal, string}, {strips, strings}), wanted);
    expect_same_state(state({transposed, horizontal, vertical, string}, {strings, 2 * strips}),
                      wanted);
    // A drawing of bonds shows its extent only if its first and last sites have spins.
    for (std::int64_t k = 1; k < rows * columns; ++k) {
      if (!cell.at(k / columns, k % columns).has_spin ||
          !cell.at(k / columns - 1, k % columns - 1).has_spin)
        continue;
      const Pattern shifted = test::cell_of(rows, columns, [&](auto row, auto column) {
        return cell.at(row + k / columns, column + k % columns);
      });
      expect_same_state(state({shifted, vertical, horizontal, string}, {2 * strips, strings}),
                        wanted);
      break;
    }
  });
}

// These chains run diagonally, so the zeros of det U lie near every real wave number. A chain
// closes after lcm(strips, strings) cells of 6 bonds.
TEST(Cells, DiagonalChainsOnALongTorusAreRings) {
  const double k = 3.5, length = 6 * 700, z = std::tanh(k);
  const double log_z = std::log(2 * std::cosh(k)) + std::log1p(std::pow(z, length)) / length;
  const Solution chains(Pattern("##.\n.##\n#.#"));
  EXPECT_NEAR(
      chains.at(Size{210, 300}, k).free_energy,
      -std::log(2 * std::cosh(k)) / k - std::log1p(std::pow(z, 3 * length)) / (3 * length) / k,
      1e-11);
  EXPECT_NEAR(chains.at(Size{700, 700}, k).free_energy, -log_z / k, 1e-11);
  EXPECT_NEAR(chains.at(std::nullopt, k).energy, -z, 1e-11);
}

TEST(Cells, DecoupledStringsAreTheSameInBothSolversAndLeaveAPositiveEntropy) {
  const Geometry strips({6, 4, 4, 1, 0.8}, 1.2);
  const Solution closed(strips, {.decoupled = true}), drawn(strips.drawn(), {.decoupled = true});
  for (const std::optional<Size>& size : {std::optional<Size>(), std::optional(Size{2, 3})})
    expect_same_state(drawn.at(size, 0.7), closed.at(size, 0.7));
  EXPECT_GT(infinite_lattice({6, 4, 4}, 1 / 0.3, {.decoupled = true}).entropy, 0);
}

TEST(Cells, SlowActualErrorsAreWithinTenTimesTheirEstimates) {
  test::check_property(150, [] {
    Query query{{}, test::draw_cell(4, 4)};
    if (test::draw(0, 3) != 0) {
      const Boundary boundary = boundaries.at(test::draw(0, 3));
      query.size =
          Size{test::draw(1, boundary == Boundary::open ? 4 : 60), test::draw(1, 60), boundary};
    }
    const double tc =
        query.geometry.has_transition() ? Solution(query.geometry).critical().required().tc : 1;
    const double distance = std::pow(
        10.0, static_cast<double>(test::draw(-112, 0)) / 16 / (test::draw(0, 1) == 0 ? 1 : 7));
    query.temperature = tc * std::pow(5.0, test::draw(0, 1) == 0 ? distance : -distance);
    const auto rough = in_double(query, {16, 0})->state();
    const auto fine = in_long_double(query, {19, 0})->state();
    for (std::size_t i = 2; i < rough.size(); ++i) {
      if (!(rough[i].log10_error < rough[i].log10_magnitude - 7)) continue;  // It would be refused.
      const double estimate =
          std::pow(10.0, std::max(rough[i].log10_error, rough[i].log10_magnitude - 14));
      RC_ASSERT(std::abs(rough[i].number.value - fine[i].number.value) <= 10 * estimate);
    }
  });
}

TEST(Cells, AtTcADanglingEndKeepsTheHeatOfALoneBond) {
  const Solution solution(Pattern("o-o-\n| :\no o\n|"));
  const double k = 1 / solution.critical().required().tc;
  const KindNumbers kinds = solution.solve_kinds({std::nullopt, 1, Unit::tc});
  EXPECT_TRUE(std::isinf(kinds[1].value));
  EXPECT_NEAR(kinds[5].value, std::pow(k / std::cosh(k), 2) / 4, 1e-10);
}

TEST(Cells, ADecoupledOneThatKeepsATransitionDivergesAtItsOwn) {
  const Pattern cell("###\n#+#\n###");
  const double tc = Solution(cell.decoupled()).critical().required().tc;
  const Solution cut(cell, {.decoupled = true});
  EXPECT_EQ(cut.spike_temperature(), tc);
  EXPECT_TRUE(std::isinf(cut.solve({std::nullopt, tc}).specific_heat.value));
  EXPECT_TRUE(std::isfinite(cut.solve({std::nullopt, 1, Unit::tc}).specific_heat.value));
}

// A lone bond has c = (K / cosh K)^2, whose maximum is where K tanh K = 1.
TEST(Cells, SlowAChainHasTheRoundedPeakOfALoneBondWhateverTheOtherCouplings) {
  EXPECT_NEAR(Solution({Pattern("o-"), 1, 1, 1e-3}).rounded_peak().value_or(Peak{}).temperature,
              0.8335566, 1e-6);
  EXPECT_NEAR(Solution({Pattern("o-o~"), 1, 1, 1e-3}).rounded_peaks().back().temperature, 0.8335566,
              1e-4);
}

TEST(CellMaps, MeetTheReferenceValues) {
  std::vector<SiteShares> map;
  std::size_t next = 0;
  for (const test::ReferenceRow& row : test::reference_table("cells-local.csv")) {
    SCOPED_TRACE(row.text.at("cell") + " " + row.text.at("strips") + " " +
                 row.text.at("temperature"));
    if (next == map.size()) {
      const auto size = row.text.at("strips").empty() ? std::nullopt : std::optional(row.size());
      map = Solution(geometry_in(row)).map({size, row["temperature"]});
      next = 0;
    }
    const SiteShares& site = map[next++];
    ASSERT_EQ(site.row, row["row"]);
    ASSERT_EQ(site.column, row["column"]);
    for (const auto& [share, side] :
         {std::pair(site.right, "_right"), std::pair(site.below, "_down")}) {
      const std::string energy = std::string("energy") + side,
                        heat = std::string("specific_heat") + side;
      ASSERT_EQ(share.has_value(), !row.text.at(energy).empty());
      if (!share) continue;
      EXPECT_NEAR(share->energy / row[energy], 1, 1e-8);
      EXPECT_NEAR(share->specific_heat / row[heat], 1, 1e-8);
    }
  }
}

TEST(CellMaps, SlowAddUpToTheSharesOfEachKindOfBond) {
  test::check_property(150, [] {
    const Geometry geometry = test::draw_cell(4, 4);
    const Solution solution(geometry);
    Conditions conditions{
        Size{std::array{1, 2, 5, 300}[test::draw(0, 3)], std::array{1, 3, 200}[test::draw(0, 2)]},
        static_cast<double>(test::draw(0, 15)) / 10, Unit::beta};
    if (test::draw(0, 3) == 0) {
      conditions.size.reset();
    } else if (geometry.has_transition() && test::draw(0, 1) == 0) {
      conditions = {conditions.size, 1, Unit::tc};
    }
    std::array<double, 6> sums{};
    const auto add = [&](std::optional<BondKind> kind, const std::optional<KindShare>& share) {
      RC_ASSERT(kind.has_value() == share.has_value());
      if (!kind || !share) return;
      sums[2 * static_cast<std::size_t>(*kind)] += share->energy;
      sums[2 * static_cast<std::size_t>(*kind) + 1] += share->specific_heat;
    };
    for (const SiteShares& site : solution.map(conditions)) {
      add(geometry.bond_to_right(site.row, site.column), site.right);
      add(geometry.bond_below(site.row, site.column), site.below);
    }
    const KindNumbers kinds = solution.solve_kinds(conditions);
    for (std::size_t i = 0; i < sums.size(); ++i)
      RC_ASSERT(std::abs(sums[i] / static_cast<double>(geometry.cell_spins()) - kinds[i].value) <=
                1e-8 * std::abs(kinds[i].value) + 1e-10);
  });
}

TEST(CellMaps, AreRefusedForOpenBoundariesAndForCellsTooLargeToDraw) {
  EXPECT_THROW((void)Solution(Model{6, 4, 4}).map({Size{2, 2, Boundary::open}, 1}), InputError);
  EXPECT_THROW((void)Solution(Model{3, 200, 57}).map({std::nullopt, 1}), InputError);
}

TEST(Cells, SayWhatDoesNotExistOrIsOutOfReach) {
  using testing::HasSubstr;
  const Solution strip(Pattern("##\n##\n.."));
  EXPECT_THAT(strip.critical().why_not, HasSubstr("has no Tc"));
  EXPECT_THROW((void)strip.solve({std::nullopt, 1, Unit::tc}), AccuracyError);
  EXPECT_GT(strip.rounded_peak().value_or(Peak{}).specific_heat, 0.5);
  const Solution square(Pattern("#"));
  EXPECT_THAT(attempt([&] { return square.order_and_lengths(1, Unit::beta); }).why_not,
              HasSubstr("only for the paper's lattice"));
  EXPECT_THROW((void)Solution(Pattern("#"), {Formula::printed}).at(std::nullopt, 1), InputError);
  EXPECT_THAT(square.why_out_of_reach(Size{5000, 5000, Boundary::open}).value_or(""),
              HasSubstr("cubic"));
  const Pattern full = test::cell_of(256, 256, [](auto, auto) {
    return Pattern::Site{true, BondKind::horizontal, BondKind::strip};
  });
  EXPECT_THAT(Solution(full).why_out_of_reach(std::nullopt).value_or(""),
              HasSubstr("256 from side to side"));
}

}  // namespace
}  // namespace ising_holes::exact
