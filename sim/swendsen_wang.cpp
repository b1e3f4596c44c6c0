#include "sim/swendsen_wang.hpp"

#include <algorithm>

namespace ising_holes::sim {

SwendsenWang::SwendsenWang(const ChainSpec& spec, const Kernels& kernels)
    : kernels_(kernels),
      spec_(spec),
      probabilities_(bond_probabilities(spec.geometry(), spec.beta)),
      useful_threads_(useful_threads(Lattice(spec))),
      strips_(Lattice(spec), plane_count(spec)),
      seams_(strips_.lattice, band_count(strips_.lattice)),
      shares_(band_count(strips_.lattice)),
      observers_(spec.correlations || spec.improved ? shares_.size() : 0) {
  bands_.reserve(shares_.size());
  for (std::int64_t i = 0; i < std::ssize(shares_); ++i)
    bands_.emplace_back(spec, strips_.lattice, i);
  if (spec.maps) cell_counts_.assign(useful_threads_, CellCounts(spec.geometry()));
  if (spec.correlations) {
    const CorrelationTables& tables = tables_.emplace(strips_.lattice);
    for (Observer& observer : observers_) observer.correlator.emplace(strips_.lattice, tables);
  }
  for (std::int64_t i = 0; spec.improved && i < std::ssize(observers_); ++i) {
    Stream keys(spec, -1 - i);  // The bands' own streams count up from 0.
    std::array<Word, block_words> block{};
    kernels_.random_words(keys, block.data(), block_words);
    observers_[i].key = block[0];
  }
}

Observation& SwendsenWang::observation_of(std::size_t band, const Request& request) {
  return band == 0 ? *request.observation : observers_[band].share;
}

void SwendsenWang::find_clusters(std::size_t band, const Request& request) {
  if (band > 0 && request.observation != nullptr) observers_[band].share = {};
  kernels_.draw_bonds(strips_, bands_[band], probabilities_,
                      request.colourings ? &observation_of(band, request) : nullptr);
  kernels_.label_clusters(strips_, bands_[band]);
  if (!request.colourings) return;
  Observer& observer = observers_[band];
  observer.extra.seed_from(observer.key, request.number);
  kernels_.draw_extra_coins(bands_[band], observer.extra);
}

void SwendsenWang::colour_strips(std::size_t band, const Request& request) {
  if (bands_.size() > 1) seams_.share_coins(strips_, bands_, band);
  kernels_.colour_strips(strips_, bands_[band],
                         request.colourings ? &observers_[band].extra : nullptr);
}

void SwendsenWang::finish(std::size_t band, const Request& request) {
  kernels_.colour_strings(strips_, bands_[band],
                          request.colourings ? &observers_[band].extra : nullptr);
  if (request.measurement) shares_[band] = kernels_.measure_band(strips_, bands_[band]);
  if (request.colourings)
    kernels_.count_colourings(strips_, bands_[band], observation_of(band, request));
  if (request.observation == nullptr) return;
  if (std::optional<Correlator>& correlator = observers_[band].correlator) {
    kernels_.correlate_band(strips_, bands_[band], *correlator, request.products,
                            observation_of(band, request));
  }
}

void SwendsenWang::run_stages(int threads, const Request& request) {
  const std::size_t count = bands_.size();
  const int team = std::min(threads, useful_threads_);
  if (team > 1) {
#pragma omp parallel num_threads(team)
    {
#pragma omp for schedule(static)
      for (std::size_t i = 0; i < count; ++i) find_clusters(i, request);
#pragma omp for schedule(static)
      for (std::size_t i = 0; i < count; ++i) seams_.find_nodes(strips_, bands_, i);
#pragma omp for schedule(static)
      for (std::size_t i = 0; i < count; ++i) seams_.join_below(i);
#pragma omp single
      seams_.join_through_bands();
#pragma omp for schedule(static)
      for (std::size_t i = 0; i < count; ++i) colour_strips(i, request);
#pragma omp for schedule(static) nowait
      for (std::size_t i = 0; i < count; ++i) finish(i, request);
    }
  } else {  // Even a team of one would cost a small lattice more than its sweep.
    for (std::size_t i = 0; i < count; ++i) find_clusters(i, request);
    if (count > 1) {
      for (std::size_t i = 0; i < count; ++i) seams_.find_nodes(strips_, bands_, i);
      for (std::size_t i = 0; i < count; ++i) seams_.join_below(i);
      seams_.join_through_bands();
    }
    for (std::size_t i = 0; i < count; ++i) colour_strips(i, request);
    for (std::size_t i = 0; i < count; ++i) finish(i, request);
  }
}

void SwendsenWang::sweep(std::int64_t number, int threads, Measurement* measurement,
                         Observation* observation) {
  const bool observed = observation != nullptr && !observers_.empty();
  run_stages(threads, {.number = number,
                       .observation = observed ? observation : nullptr,
                       .measurement = measurement != nullptr,
                       .colourings = observed && spec_.improved,
                       .products = observed && measures_correlation(spec_, number)});
  if (observed) {
    // The order is fixed, since the Fourier sums are rounded.
    for (std::size_t i = 1; i < observers_.size(); ++i) observation->add(observers_[i].share);
  }
  if (measurement == nullptr) return;
  *measurement = {};
  for (const Measurement& part : shares_) {
    measurement->horizontal += part.horizontal;
    measurement->strip += part.strip;
    measurement->string += part.string;
    measurement->magnetization += part.magnetization;
  }
}

const CellCounts& SwendsenWang::count_cells(int threads) {
  const int team = std::clamp(threads, 1, useful_threads_);
  const auto count_share = [&](int share) {
    cell_counts_[share].clear();
    for (std::size_t i = bands_.size() * share / team; i < bands_.size() * (share + 1) / team;
         ++i) {
      kernels_.count_cells(strips_, bands_[i].first_row, bands_[i].rows, bands_[i].strings,
                           cell_counts_[share]);
    }
  };
  if (team > 1) {
#pragma omp parallel for num_threads(team) schedule(static)
    for (int share = 0; share < team; ++share) count_share(share);
  } else {
    count_share(0);
  }
  for (int share = 1; share < team; ++share) cell_counts_[0].add(cell_counts_[share]);
  return cell_counts_[0];
}

void SwendsenWang::save(ChainState& state) const {
  strips_.save(state.spins.data());
  state.random.reserve(bands_.size() * state_words(spec_.generator));
  for (const Band& band : bands_) {
    band.strings.save(strips_.lattice, state.spins.data());
    band.stream.save(state.random);
  }
}

void SwendsenWang::restore(const ChainState& state) {
  const std::int64_t words = state_words(spec_.generator);
  require_fit(state.random.size() == bands_.size() * words, "random streams");
  require_fit(state.tuning.empty(), "tuning");
  strips_.restore(state.spins.data());
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    bands_[i].strings.restore(strips_.lattice, state.spins.data());
    kernels_.copy_string_ends(strips_, bands_[i].strings, 0);
    bands_[i].stream.restore(std::span(state.random).subspan(i * words, words));
  }
}

std::int64_t SwendsenWang::bytes(const ChainSpec& spec) {
  const Lattice lattice(spec);
  const std::int64_t bands = band_count(lattice);
  const int planes = plane_count(spec);
  const std::int64_t observers = spec.correlations || spec.improved ? bands : 0;
  return Strips::bytes(lattice, planes) + band_bytes(lattice, planes) +
         Seams::bytes(lattice, bands) + bands * stream_bytes(spec.generator) +
         observers * std::int64_t{sizeof(Observer)} +
         (spec.correlations ? Correlator::bytes(lattice, bands) : 0) +
         (spec.maps ? useful_threads(lattice) * CellCounts::bytes(spec.geometry()) : 0);
}

int SwendsenWang::useful_threads(const Lattice& lattice) {
  // This many spins take about 0.1 ms. Starting a team and passing its five barriers takes a few
  // microseconds in every sweep, which is then a small share.
  constexpr std::int64_t spins_per_thread = 1 << 17;
  return static_cast<int>(
      std::clamp<std::int64_t>(lattice.held_sites() / spins_per_thread, 1, band_count(lattice)));
}

}  // namespace ising_holes::sim
