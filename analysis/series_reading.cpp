#include "analysis/series_reading.hpp"

#include <algorithm>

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
      part.structure_factors[k].resize(part.measurements.size(), undefined);
      if (readers[k] != nullptr) readers[k]->read(part.first, part.structure_factors[k]);
    }
    visit(part);
  }
}

std::vector<std::string> stretch_series(const Samples& samples, std::string_view prefix) {
  std::vector<std::string> names;
  const auto first = std::ranges::find_if(samples.replicas,
                                          [](const Series& series) { return series.length > 0; });
  if (first == samples.replicas.end()) return names;
  for (const NamedSeriesReader& reader : first->named) {
    const bool in_all = std::ranges::all_of(samples.replicas, [&](const Series& series) {
      return series.length == 0 || find_reader(series, reader.name, stretch_length) != nullptr;
    });
    if (in_all && reader.name.starts_with(prefix)) names.push_back(reader.name);
  }
  std::ranges::sort(names);
  return names;
}

void read_stretches(const Series& series, std::string_view name, std::int64_t first,
                    const std::function<void(std::int64_t stretch, double mean)>& visit) {
  const std::int64_t stretches = series.length / stretch_length;
  std::vector<double> means;
  for (; first < stretches; first += part_length) {
    means.resize(std::min(part_length, stretches - first));
    find_reader(series, name, stretch_length)->read(first, means);
    for (std::int64_t i = 0; i < std::ssize(means); ++i) visit(first + i, means[i]);
  }
}

}  // namespace ising_holes::analysis
