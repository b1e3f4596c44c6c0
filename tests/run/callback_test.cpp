#include "app/study/callback.hpp"

#include <gtest/gtest.h>

namespace ising_holes::study {
namespace {

TEST(Callback, OneThatIsLeftOutSaysNo) {
  Callback<bool(int)> is_odd;
  EXPECT_FALSE(static_cast<bool>(is_odd));
  EXPECT_FALSE(is_odd(1));
  is_odd = [](int number) { return number % 2 == 1; };
  EXPECT_TRUE(static_cast<bool>(is_odd));
  EXPECT_TRUE(is_odd(1));
  is_odd = std::function<bool(int)>();
  EXPECT_FALSE(is_odd(1));
}

}  // namespace
}  // namespace ising_holes::study
