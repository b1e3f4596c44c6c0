#include "sim/recorder.hpp"

#include <algorithm>
#include <utility>

#include "model/error.hpp"

namespace ising_holes::sim {

Recorder::Recorder(std::vector<NamedSeries> series)
    : series_(std::move(series)),
      sums_(std::ranges::count(series_, stretch_length, &NamedSeries::period)) {}

void Recorder::prepare(std::vector<NamedSeries>& series) const {
  if (series.empty()) series = series_;
  const auto same = [](const NamedSeries& a, const NamedSeries& b) {
    return a.name == b.name && a.period == b.period;
  };
  if (!std::ranges::equal(series, series_, same)) {
    throw InputError("the series to append to are not those that the chain records");
  }
}

void Recorder::record(std::int64_t index, std::span<const double> values,
                      std::vector<NamedSeries>* series) {
  const bool ends_stretch = (index + 1) % stretch_length == 0;
  auto sum = sums_.begin();
  for (std::size_t i = 0; i < series_.size(); ++i) {
    if (series_[i].period == 1) {
      if (series != nullptr) (*series)[i].values.push_back(static_cast<float>(values[i]));
      continue;
    }
    *sum += values[i];
    if (ends_stretch) {
      if (series != nullptr) (*series)[i].values.push_back(*sum / stretch_length);
      *sum = 0;
    }
    ++sum;
  }
}

void Recorder::restore(std::span<const double> sums) { std::ranges::copy(sums, sums_.begin()); }

}  // namespace ising_holes::sim
