#include "study/chain_store.hpp"

#include <gmock/gmock.h>

#include "model/error.hpp"
#include "study/hdf5.hpp"
#include "study/seal.hpp"
#include "tests/support/property.hpp"
#include "tests/support/scratch.hpp"

namespace ising_holes::study {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const sim::ChainSpec stored_spec{
    .model = {3, 1, 2}, .size = {2, 3}, .beta = 0.5, .thermalization = 10, .measure_every = 3};

/// Appends one piece for each of these numbers of sweeps.
void extend(ChainStore& store, const std::vector<std::int64_t>& lengths) {
  sim::Chain chain =
      store.sweeps() > 0 ? sim::Chain(store.spec(), store.last_state()) : sim::Chain(store.spec());
  for (const std::int64_t sweeps : lengths) {
    std::vector<Measurement> measurements;
    chain.advance(sweeps, measurements);
    store.append(chain.sweeps() - sweeps, measurements, chain.state());
  }
}

bool holds_the_true_chain(ChainStore& store) {
  std::vector<Measurement> expected;
  sim::Chain chain(store.spec());
  chain.advance(store.sweeps(), expected);
  const analysis::Series series = store.series(store.sweeps());
  std::vector<Measurement> found(series.length);
  series.read(0, found);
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
      extend(store, {test::draw(1, 12), test::draw(1, 40)});
      if (test::draw(0, 1) == 1) store.join(never);
      RC_ASSERT(holds_the_true_chain(store));
    }
  });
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
  EXPECT_TRUE(first.is_tidy());
  EXPECT_TRUE(holds_the_true_chain(first));
}

TEST(ChainStore, GivingUpAJoinChangesNothing) {
  const test::Scratch folder;
  ChainStore store(folder.path(), stored_spec);
  extend(store, {20, 20});
  store.join([] { return true; });
  EXPECT_EQ(ChainStore(folder.path(), stored_spec).listing().pieces.size(), 2U);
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

TEST_F(DamagedStore, AMissingPieceIsNamed) {
  remove(middle);
  expect_refusal("is missing");
}

TEST_F(DamagedStore, APieceOfAnotherChainIsRefused) {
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
  seal(middle);
  expect_refusal("Upgrade");
}

}  // namespace
}  // namespace ising_holes::study
