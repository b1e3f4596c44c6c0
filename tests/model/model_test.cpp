#include "model/model.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "model/error.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/property.hpp"

namespace ising_holes {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Model, CountsMatchTheDrawnLattice) {
  test::check_property(30, [] {
    const Model model{test::draw(1, 3), test::draw(0, 1), test::draw(1, 3)};
    const Size size{test::draw(1, 2), 1};
    const Counts counts = lattice_counts(model, size);
    const Measurement aligned{counts.horizontal_bonds, counts.strip_bonds, counts.string_bonds,
                              counts.spins};
    RC_ASSERT(test::enumerate(model, size).back().measurement == aligned);
  });
}

TEST(Model, CountsGoBeyond32Bits) {
  EXPECT_EQ(lattice_counts({6, 4, 4}, {100'000, 100'000}).spins, 330'000'000'000);
}

TEST(Model, RefusesATorusWhoseCountsWouldOverflow) {
  EXPECT_THAT(
      [] {
        lattice_counts({6, 4, 4}, {limits::cells, limits::cells});
      },
      ThrowsMessage<InputError>(HasSubstr("2^40")));
}

TEST(Model, NamesTheFieldThatIsOutOfRange) {
  const auto names = [](const Model& model, const char* field) {
    EXPECT_THAT([&] { validate(model); }, ThrowsMessage<InputError>(HasSubstr(field)));
  };
  names({.string_spacing = 0}, "string_spacing");
  names({.strip_width = -1}, "strip_width");
  names({.string_length = 0}, "string_length");
  names({.j_vertical = 0}, "j_vertical");
  names({.j_horizontal = NAN}, "j_horizontal");
}

}  // namespace
}  // namespace ising_holes
