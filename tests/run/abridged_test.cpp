#include "app/run/abridged.hpp"

#include <gtest/gtest.h>

namespace ising_holes::run {
namespace {

TEST(Abridged, OnlyALongListLosesItsMiddle) {
  const auto text_of = [](int number) { return std::to_string(number); };
  EXPECT_EQ(abridged(std::vector<int>{}, 4, ", ", text_of), "");
  EXPECT_EQ(abridged(std::vector{1, 2, 3, 4}, 4, ", ", text_of), "1, 2, 3, 4");
  EXPECT_EQ(abridged(std::vector{1, 2, 3, 4, 5}, 4, ", ", text_of), "1, 2, ..., 5");
}

}  // namespace
}  // namespace ising_holes::run
