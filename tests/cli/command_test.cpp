#include <gmock/gmock.h>

#include "tests/cli/program.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

TEST(CommandLine, WithoutACommandShowsHelpAndFails) {
  const Outcome outcome = program("");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Usage"));
}

}  // namespace
}  // namespace ising_holes::test
