#include "sim/recorder.hpp"

#include <gtest/gtest.h>

#include <array>

#include "model/error.hpp"

namespace ising_holes::sim {
namespace {

const std::vector<NamedSeries> layout{
    {"mean", stretch_length}, {"each", 1}, {"other", stretch_length}};

TEST(Recorder, RoundsSingleValuesAndAveragesWholeStretchesAcrossARestore) {
  std::vector<NamedSeries> series;
  Recorder recorder(layout);
  recorder.prepare(series);
  for (std::int64_t index = 0; index < 40; ++index) {
    if (index == 21) {
      const std::vector<double> saved = recorder.sums();
      recorder = Recorder(layout);
      recorder.restore(saved);
    }
    recorder.record(index, std::array{static_cast<double>(index), 0.1, -2.0}, &series);
  }
  EXPECT_EQ(series[0].values, (std::vector{7.5, 23.5}));
  EXPECT_EQ(series[1].values, std::vector<double>(40, 0.1F));
  EXPECT_EQ(series[2].values, (std::vector{-2.0, -2.0}));
  EXPECT_EQ(recorder.sums(), (std::vector{284.0, -16.0}));
}

TEST(Recorder, RefusesToAppendToOtherSeries) {
  std::vector<NamedSeries> series = layout;
  series[1].name = "another";
  EXPECT_THROW(Recorder(layout).prepare(series), InputError);
  series.pop_back();
  EXPECT_THROW(Recorder(layout).prepare(series), InputError);
}

}  // namespace
}  // namespace ising_holes::sim
