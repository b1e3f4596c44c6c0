#include "app/store/chain_store.hpp"

#include <gmock/gmock.h>

#include "app/store/chain_listing.hpp"
#include "app/store/checksum.hpp"
#include "app/store/hdf5.hpp"
#include "model/error.hpp"
#include "sim/identity.hpp"
#include "tests/support/property.hpp"
#include "tests/support/random_cell.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::store {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const sim::ChainSpec stored_spec{.model = {3, 1, 2},
                                 .size = {2, 3},
                                 .beta = 0.5,
                                 .thermalization = 10,
                                 .measure_every = 3,
                                 .correlations = true,
                                 .improved = true};

/// Appends one checkpoint for each of these numbers of sweeps.
void extend(ChainStore& store, const std::vector<std::int64_t>& lengths) {
  sim::Chain chain =
      store.sweeps() > 0 ? sim::Chain(store.spec(), store.last_state()) : sim::Chain(store.spec());
  for (const std::int64_t sweeps : lengths) {
    std::vector<Measurement> measurements;
    Recording recorded = recording_of(store.spec());
    chain.advance(sweeps, measurements, recorded.series);
    store.append(chain.sweeps() - sweeps, measurements, chain.state(), recorded);
  }
}

bool holds_the_true_chain(ChainStore& store) {
  std::vector<Measurement> expected;
  sim::Chain chain(store.spec());
  std::vector<NamedSeries> named;
  chain.advance(store.sweeps(), expected, named);
  for (const NamedSeries& series : named) {
    std::vector<double> values(series.values.size());
    store.read(series, 0, values);
    if (values != series.values) return false;
  }
  std::vector<Measurement> found(expected.size());
  store.read(0, found);
  std::vector<Measurement> later;  // The reading may have found that another writer went on.
  chain.advance(store.sweeps() - chain.sweeps(), later);

  return found == expected && store.last_state() == chain.state();
}

bool never() { return false; }

TEST(ChainStore, HoldsTheSameChainHoweverItWasCutAndJoined) {
  test::check_property(20, [] {
    const test::Scratch folder;
    for (int start = 0; start < 3; ++start) {
      ChainStore store(folder.path(), stored_spec);
      extend(store, {test::draw(1, 12), test::draw(1, 120)});
      if (test::draw(0, 1) == 1) store.join(never);
      RC_ASSERT(holds_the_true_chain(store));
    }
  });
}

TEST(ChainStore, NamesAChainByItsBondsAndNotByHowTheyAreWritten) {
  const auto named = [](const std::optional<Pattern>& cell, std::optional<double> j_string = {}) {
    return folder_name({.model = stored_spec.model, .cell = cell, .j_string = j_string});
  };
  EXPECT_EQ(named({}, 1), named({}));
  EXPECT_NE(named({}, 0.5), named({}));
  const std::string lieb = named(Pattern("##\n#.", "one name"));
  EXPECT_EQ(named(Pattern("o-o-\n|\no\n|", "another")), lieb);
  EXPECT_NE(named(Pattern("o-o~\n|\no\n|")), lieb);
  EXPECT_NE(named(Pattern("o-o\n|\no\n|")), lieb);
}

TEST(ChainStore, KeepsTheDrawingOfAnyCellInFormatThree) {
  std::mt19937_64 random(1);
  for (const std::int64_t side : {0, 1, 3, 256}) {
    const test::Scratch folder;
    sim::ChainSpec spec = stored_spec;
    spec.size = {1, 2};
    spec.set_geometry(side == 0 ? Geometry(spec.model, 0.5)
                                : Geometry(test::random_cell(random, side, side)));
    ChainStore store(folder.path(), spec);
    extend(store, {20});
    EXPECT_TRUE(holds_the_true_chain(store));
    const Path chain = folder / "chains" / folder_name(spec);
    spec.correlations = spec.improved = false;  // These do not name it.
    EXPECT_EQ(store::stored_spec(chain, true), spec);
    const Hdf5File file(list_chain(chain, spec).cover.at(0).file, Hdf5File::Mode::read);
    EXPECT_EQ(file.find("format_version"), Attribute(std::int64_t{3}));
  }
}

/// The spins fit 16 bits, but there are twice as many string bonds.
TEST(ChainStore, KeepsMoreStringBondsThanSpins) {
  const test::Scratch folder;
  ChainStore store(folder.path(),
                   {.size = {128, 200}, .beta = 5, .thermalization = 0, .cell = Pattern("+")});
  extend(store, {2});
  EXPECT_TRUE(holds_the_true_chain(store));
}

TEST(ChainStore, KeepsCountsBeyondSixteenBits) {
  const test::Scratch folder;
  ChainStore store(folder.path(), {.size = {128, 256}, .beta = 5, .thermalization = 0});
  extend(store, {2});
  EXPECT_TRUE(holds_the_true_chain(store));
}

TEST(ChainStore, TwoWritersAndAReaderDoNotDisturbEachOther) {
  const test::Scratch folder;
  ChainStore first(folder.path(), stored_spec);
  ChainStore second(folder.path(), stored_spec);
  extend(first, {20, 20, 20});
  ChainStore reader(folder.path(), stored_spec);
  extend(second, {33, 47});
  second.join(never);
  EXPECT_TRUE(holds_the_true_chain(reader));
  extend(first, {5});
  first.join(never);
  EXPECT_EQ(first.sweeps(), 85);
  EXPECT_TRUE(first.is_joined());
  EXPECT_TRUE(holds_the_true_chain(first));
}

TEST(ChainStore, EachFieldOfTheIdentityChangesTheNameTheStreamAndTheAttributes) {
  const auto first_stream = [](const sim::ChainSpec& spec) {
    return sim::Chain(spec).state().random;
  };
  sim::ChainSpec spec = stored_spec;
  sim::for_each_identity_field(spec, [&]<class Value>(const char* key, Value& value, auto) {
    const Value before = value;
    sim::ChainSpec other = stored_spec;
    if constexpr (std::is_same_v<Value, std::optional<Pattern>>) {
      other.cell = Pattern("#.");
      value = Pattern("##");
    } else if constexpr (std::is_same_v<Value, std::optional<double>>) {
      value = 2;
    } else {
      value = static_cast<Value>(static_cast<std::int64_t>(value) + 1);
    }
    EXPECT_NE(folder_name(spec), folder_name(other)) << key;
    EXPECT_NE(first_stream(spec), first_stream(other)) << key;
    const test::Scratch folder;
    ChainStore store(folder.path(), spec);
    extend(store, {20});
    const Checkpoint& written = store.listing().cover[0];
    EXPECT_EQ(folder_name(read_spec(written.file, true)), folder_name(spec)) << key;
    EXPECT_THAT([&] { verify_checkpoint(written, other); },
                ThrowsMessage<FileError>(HasSubstr(std::string("another ") + key)));
    value = before;
  });
}

TEST(ChainStore, TwoWritersOfDifferentSeriesLeaveTheMeasurementsWhole) {
  const test::Scratch folder;
  sim::ChainSpec plain = stored_spec;
  plain.correlations = plain.improved = false;
  ChainStore first(folder.path(), stored_spec);
  ChainStore second(folder.path(), plain);
  extend(first, {70});
  extend(second, {30, 90});
  second.join(never);
  EXPECT_TRUE(holds_the_true_chain(second));
  EXPECT_TRUE(ChainStore(folder.path(), stored_spec).recording().series.empty());
}

TEST(ChainStore, GivingUpAJoinChangesNothing) {
  const test::Scratch folder;
  ChainStore store(folder.path(), stored_spec);
  extend(store, {20, 20});
  store.join([] { return true; });
  EXPECT_EQ(ChainStore(folder.path(), stored_spec).listing().checkpoints.size(), 2U);
}

class DamagedStore : public testing::Test {
 protected:
  void SetUp() override {
    ChainStore store(folder.path(), stored_spec);
    extend(store, {20, 20, 20});
    middle = store.listing().cover[1].file;
  }

  void expect_refusal(const std::string& cause) {
    EXPECT_THAT(
        [&] { ChainStore(folder.path(), stored_spec).verify(); },
        ThrowsMessage<FileError>(testing::AllOf(HasSubstr(middle.string()), HasSubstr(cause))));
  }

  test::Scratch folder;
  Path middle;
};

TEST_F(DamagedStore, AMissingCheckpointIsNamed) {
  remove(middle);
  expect_refusal("is missing");
}

TEST_F(DamagedStore, ACheckpointOfAnotherChainIsRefused) {
  sim::ChainSpec other = stored_spec;
  other.seed = 2;
  ChainStore store(folder.path(), other);
  extend(store, {20, 20});
  copy_file(store.listing().cover[1].file, middle,
            std::filesystem::copy_options::overwrite_existing);
  expect_refusal("another seed");
}

TEST_F(DamagedStore, ANewerFormatAsksForAnUpgrade) {
  Hdf5File file(middle, Hdf5File::Mode::create);
  file.set("/", "format_version", format_version + 1);
  file.close();
  append_checksum(middle);
  expect_refusal("Upgrade");
}

}  // namespace
}  // namespace ising_holes::store
