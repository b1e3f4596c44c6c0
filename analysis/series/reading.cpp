#include "analysis/series/reading.hpp"

#include <algorithm>
#include <set>

#include "model/arithmetic.hpp"
#include "model/error.hpp"

namespace ising_holes::analysis {
namespace {

/// A part then takes 3 MB, and one call to read it costs nothing beside the reading itself.
constexpr std::int64_t part_length = 1 << 16;

const NamedSeriesReader* find_reader(const Series& series, std::string_view name,
                                     std::int64_t period) {
  const auto found = std::ranges::find(series.named, name, &NamedSeriesReader::name);
  return found != series.named.end() && found->period == period ? &*found : nullptr;
}

}  // namespace

Series series_of(std::span<const Measurement> measurements) { return series_of(measurements, {}); }

Series series_of(std::span<const Measurement> measurements, std::span<const NamedSeries> named) {
  Series series;
  series.length = std::ssize(measurements);
  series.read = [measurements](std::int64_t first, std::span<Measurement> part) {
    std::copy_n(measurements.begin() + first, part.size(), part.begin());
  };
  for (const NamedSeries& one : named) {
    if (one.period < 1 || std::ssize(one.values) < series.length / one.period) {
      throw InputError("the series " + one.name + " is shorter than the measurements");
    }
    series.named.push_back({one.name, one.period, {}});
    series.named.back().read = [&one](std::int64_t first, std::span<double> part) {
      std::copy_n(one.values.begin() + first, part.size(), part.begin());
    };
  }
  return series;
}

void read_in_parts(const Series& series, std::int64_t first,
                   const std::function<void(const SeriesPart&)>& visit) {
  const std::array readers{find_reader(series, series_name::structure_factor_horizontal, 1),
                           find_reader(series, series_name::structure_factor_vertical, 1)};
  SeriesPart part;
  for (part.first = first; part.first < series.length; part.first += part_length) {
    part.measurements.resize(std::min(part_length, series.length - part.first));
    series.read(part.first, part.measurements);
    for (std::size_t k = 0; k < readers.size(); ++k) {
      if (readers[k] == nullptr) continue;
      part.structure_factors[k].resize(part.measurements.size());
      readers[k]->read(part.first, part.structure_factors[k]);
    }
    visit(part);
  }
}

std::size_t replicas_with_data(const Samples& samples) {
  return static_cast<std::size_t>(std::ranges::count_if(samples.replicas, &Series::length));
}

std::vector<std::string> stretch_series(const Samples& samples, std::string_view prefix) {
  std::set<std::string> names;
  for (const Series& series : samples.replicas) {
    for (const NamedSeriesReader& reader : series.named) {
      if (reader.period == stretch_length && reader.name.starts_with(prefix))
        names.insert(reader.name);
    }
  }
  return {names.begin(), names.end()};
}

std::vector<StretchSum> sum_stretches(const Samples& samples, std::string_view name,
                                      std::span<const Segment> segments) {
  std::vector<StretchSum> sums(segments.size());
  std::vector<double> means;
  std::int64_t first = 0;  // The stretch of means[0].
  const NamedSeriesReader* reader = nullptr;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const auto& [replica, from, to] = segments[i];
    const Series& series = samples.replicas[replica];
    if (i == 0 || replica != segments[i - 1].replica) {
      reader = find_reader(series, name, stretch_length);
      means.clear();
      first = 0;
    }
    if (reader == nullptr) continue;
    for (std::int64_t at = divide_up(from, stretch_length); at < to / stretch_length; ++at) {
      if (at >= first + std::ssize(means)) {
        first = at;
        means.resize(std::min(part_length, series.length / stretch_length - first));
        reader->read(first, means);
      }
      sums[i].sum += stretch_length * means[at - first];
      sums[i].count += stretch_length;
    }
  }
  return sums;
}

}  // namespace ising_holes::analysis
