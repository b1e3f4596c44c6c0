#include "app/study/keys.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "app/study/study_file.hpp"

namespace ising_holes::study {
namespace {

constexpr std::string_view fewest_keys =
    "model = { N = 2, m = 1, n = 2 }\nlattice.strips = [2]\ntemperature.values = [1]\n"
    "simulation.sweeps = 100\n";

TEST(Keys, WhatInitAndTheManualCallADefaultIsTheDefault) {
  for (const Key& key : keys()) {
    if (key.use != Key::defaulted) continue;
    EXPECT_EQ(parse_study(fewest_keys, "study", {fmt::format("{}={}", key.name, key.example)}),
              parse_study(fewest_keys, "study"))
        << key.name;
  }
}

TEST(Keys, EachAlternativeOfInitCanBeGiven) {
  for (const Key& key : keys()) {
    if (key.use != Key::alternative) continue;
    EXPECT_NO_THROW(
        parse_study(first_study(), "init", {fmt::format("{}={}", key.name, key.example)}))
        << key.name;
  }
}

TEST(Keys, ASlipIsMatchedWithTheNearestKeyOfAnySection) {
  try {
    parse_study(fewest_keys, "study", {"sweps=1"});
    FAIL();
  } catch (const KeyError& error) {
    EXPECT_EQ(error.fault().cause, "unknown key; did you mean sweeps?");
  }
}

}  // namespace
}  // namespace ising_holes::study
