#include <gmock/gmock.h>

#include <cmath>
#include <memory>

#include "model/error.hpp"
#include "sim/flip_identities.hpp"
#include "sim/kernels.hpp"
#include "sim/swendsen_wang.hpp"
#include "sim/wolff.hpp"
#include "tests/sim/helpers.hpp"

namespace ising_holes::sim {
namespace {

/// Counts the flips site by site.
class FlipsBySite {
 public:
  /// `first_rows` are the stacked rows with which a new part of the lattice begins.
  FlipsBySite(const ChainSpec& spec, const ChainState& state, std::vector<std::int64_t> first_rows)
      : geometry_(spec.geometry()),
        lattice_(spec),
        spins_(state.spins),
        first_rows_(std::move(first_rows)) {
    for (std::int64_t row = 0; row < lattice_.height; ++row) {
      for (std::int64_t column = 0; column < lattice_.width; ++column) add_sets_at(row, column);
    }
    for (std::int64_t strip = 0; lattice_.string_rows > 0 && strip < lattice_.strips_with_strings;
         ++strip) {
      const std::int64_t next = (strip + 1) * geometry_.cell_rows();
      for (std::int64_t column = lattice_.spacing - 1; column < lattice_.width;
           column += lattice_.spacing)
        counts.odd_strings +=
            spin(next - lattice_.string_rows - 1, column) != spin(next, column) ? 1 : 0;
    }
  }

  FlipCounts counts;

 private:
  struct Deficits {
    int horizontal = 0;
    int vertical = 0;
  };

  [[nodiscard]] bool spin(std::int64_t row, std::int64_t column) const {
    return bit(spins_.data(), lattice_.site((row + lattice_.height) % lattice_.height,
                                            (column + lattice_.width) % lattice_.width));
  }

  [[nodiscard]] std::optional<BondKind> bond(std::int64_t row, std::int64_t column,
                                             bool down) const {
    row = (row + lattice_.height) % lattice_.height;
    column = (column + lattice_.width) % lattice_.width;
    if (down ? row + 1 == lattice_.height && !lattice_.joined_vertically
             : column + 1 == lattice_.width && !lattice_.joined_horizontally)
      return std::nullopt;
    return down ? geometry_.bond_below(row, column) : geometry_.bond_to_right(row, column);
  }

  [[nodiscard]] std::int64_t stacked_row(std::int64_t row) const {
    const std::int64_t period = lattice_.strip_rows + lattice_.string_rows;
    return row % period < lattice_.strip_rows ? row / period * lattice_.strip_rows + row % period
                                              : -1;
  }

  /// None for a site that is left out.
  [[nodiscard]] std::optional<Deficits> deficits(std::int64_t row, std::int64_t column) const {
    if (row == lattice_.height || column == lattice_.width || !geometry_.has_spin(row, column) ||
        stacked_row(row) < (lattice_.string_rows == 0 ? 1 : 0))
      return std::nullopt;
    Deficits found;
    for (const bool down : {false, true}) {
      for (const std::int64_t back : {0, 1}) {
        const std::int64_t from_row = down ? row - back : row,
                           from_column = down ? column : column - back;
        const std::optional<BondKind> kind = bond(from_row, from_column, down);
        if (kind && geometry_.coupling(*kind) !=
                        geometry_.coupling(down ? BondKind::strip : BondKind::horizontal))
          return std::nullopt;
        const bool broken =
            kind && spin(from_row, from_column) !=
                        (down ? spin(from_row + 1, from_column) : spin(from_row, from_column + 1));
        (down || FlipRows(geometry_).one_coupling ? found.vertical : found.horizontal) += !kind ? 1
                                                                                          : broken
                                                                                              ? 2
                                                                                              : 0;
      }
    }
    return found;
  }

  void add_sets_at(std::int64_t row, std::int64_t column) {
    const std::optional<Deficits> own = deficits(row, column);
    if (!own) return;
    const auto add = [&](std::size_t set, const Deficits& other) {
      ++counts.sets[set]
                   [FlipPlaces(flip_sets[set], FlipRows(geometry_).one_coupling)
                        .index(own->horizontal + other.horizontal, own->vertical + other.vertical)];
    };
    add(0, {});
    if (const auto right = deficits(row, column + 1); right && column % 64 != 63 &&
                                                      bond(row, column, false) &&
                                                      spin(row, column) == spin(row, column + 1))
      add(1, *right);
    if (const auto below = deficits(row + 1, column);
        below && std::ranges::count(first_rows_, stacked_row(row + 1)) == 0 &&
        bond(row, column, true) && spin(row, column) == spin(row + 1, column))
      add(2, *below);
  }

  Geometry geometry_;
  Lattice lattice_;
  const std::vector<Word>& spins_;
  std::vector<std::int64_t> first_rows_;
};

void check_counts_on_every_instruction_set(int trials) {
  test::check_property(trials, [] {
    const Algorithm algorithm = test::draw(0, 1) == 0 ? Algorithm::swendsen_wang : Algorithm::wolff;
    ChainSpec spec;
    do {
      spec = test::draw(0, 1) == 0 ? draw_spec(algorithm, 20'000)
                                   : draw_general_spec(algorithm, 20'000);
    } while (!allows_flips(spec) ||
             spec.geometry().rows(spec.size) * spec.geometry().columns(spec.size) > 100'000);
    if (test::draw(0, 1) == 0)
      spec.j_string = test::draw(0, 1) == 0 ? spec.model.j_vertical : spec.model.j_horizontal;
    spec.improved = spec.flips = true;
    const Kernels& kernels =
        *supported_kernels()[test::draw(0, std::ssize(supported_kernels()) - 1)];
    std::unique_ptr<Update> update;
    std::vector<std::int64_t> first_rows;
    if (algorithm == Algorithm::wolff) {
      update = std::make_unique<Wolff>(spec, kernels);
      for (std::int64_t row = 0; row < Lattice(spec).stacked_rows(); row += band_rows)
        first_rows.push_back(row);
    } else {
      auto own = std::make_unique<SwendsenWang>(spec, kernels);
      for (const Band& band : own->bands()) first_rows.push_back(band.first_row);
      update = std::move(own);
    }
    ChainState state = state_of(spec, *update);
    state.spins = random_spins(spec);
    update->restore(state);
    RC_ASSERT(update->count_flips(1) == FlipsBySite(spec, state, first_rows).counts);
  });
}

TEST(Flips, TheCountsAreThoseOfTheSpins) { check_counts_on_every_instruction_set(40); }

TEST(Flips, SlowTheCountsAreThoseOfTheSpins) { check_counts_on_every_instruction_set(400); }

TEST(Flips, SlowEachIdentityHoldsExactlyOverAllConfigurations) {
  for (ChainSpec spec :
       {ChainSpec{.model = {2, 1, 3, 1, 0.6}, .size = {1, 2}},
        ChainSpec{.model = {2, 2, 2}, .size = {1, 2}, .j_string = 0.7},
        ChainSpec{.model = {1, 0, 1}, .size = {4, 3, Boundary::open}},
        ChainSpec{.model = {0, 0, 0, 0.8, 1.1}, .size = {2, 2}, .cell = Pattern("##\n#+")}}) {
    spec.beta = 0.4;
    spec.improved = spec.flips = true;
    spec.colourings = false;
    const FlipIdentities identities(spec);
    const std::vector<std::string> names = identities.series_names();
    const Counts counts = spec.geometry().counts(spec.size);
    SwendsenWang update(spec, chosen_kernels());
    ChainState state = state_of(spec, update);
    std::vector<double> values(names.size()), sums(names.size()), sizes(names.size());
    for (state.spins[0] = 0; state.spins[0] < Word{1} << counts.spins; ++state.spins[0]) {
      update.restore(state);
      const Measurement measurement =
          chosen_kernels().measure_band(update.strips(), update.bands()[0]);
      identities.evaluate(measurement, update.count_flips(1), values);
      const double weight = std::exp(-spec.beta * spec.geometry().energy(counts, measurement));
      for (std::size_t i = 0; i < names.size(); ++i) {
        sums[i] += weight * values[i];
        sizes[i] += weight * std::abs(values[i]);
      }
    }
    EXPECT_GE(std::ranges::count_if(sizes, [](double size) { return size > 0; }), 12);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!names[i].starts_with(series_name::control_prefix)) continue;
      EXPECT_LE(std::abs(sums[i]), 1e-11 * sizes[i])
          << names[i] << " of " << to_string(spec.geometry());
    }
  }
}

TEST(Flips, TheyChangeNoSpinAndNoOtherSeriesOnAnyThreads) {
  ChainSpec spec{
      .model = {3, 4, 3}, .size = {120, 200}, .beta = 0.7, .thermalization = 0, .improved = true};
  const auto run = [&](int threads) {
    std::pair<std::vector<Measurement>, std::vector<NamedSeries>> record;
    Chain first(spec);
    first.advance(7, record.first, record.second, threads);
    Chain(spec, first.state()).advance(stretch_length - 7, record.first, record.second, threads);
    return record;
  };
  const auto without = run(1);
  spec.flips = true;
  auto with = run(3);
  EXPECT_EQ(with, run(1));
  ASSERT_GT(with.second.size(), without.second.size());
  with.second.resize(without.second.size());
  EXPECT_EQ(with, without);
}

TEST(Flips, TheyPayForWideStripsAndForWolffButNotOnACriticalSquareLattice) {
  EXPECT_TRUE(flips_pay({.model = {3, 12, 12}, .size = {1, 504}, .beta = 0.607}));
  EXPECT_FALSE(flips_pay({.model = {3, 12, 12}, .size = {1, 20}, .beta = 0.607}));
  EXPECT_FALSE(flips_pay({.model = {6, 4, 4}, .size = {8, 48}, .beta = 0.638}));
  EXPECT_FALSE(flips_pay({.size = {128, 128}, .beta = 0.44}));
  EXPECT_TRUE(flips_pay({.size = {128, 128}, .beta = 0.44, .algorithm = Algorithm::wolff}));
  const ChainSpec narrow{.size = {2, 9000}, .beta = 1, .improved = true, .flips = true};
  EXPECT_FALSE(flips_pay(narrow));
  EXPECT_THROW(Chain{narrow}, InputError);
}

}  // namespace
}  // namespace ising_holes::sim
