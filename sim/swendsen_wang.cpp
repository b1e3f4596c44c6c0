#include "sim/swendsen_wang.hpp"

#include <algorithm>

namespace ising_holes::sim {

SwendsenWang::SwendsenWang(const ChainSpec& spec, const Kernels& kernels)
    : kernels_(kernels),
      probabilities_(bond_probabilities(spec.model, spec.beta)),
      stream_words_(state_words(spec.generator)),
      useful_threads_(useful_threads(Lattice(spec.model, spec.size))),
      strips_(Lattice(spec.model, spec.size)),
      seams_(strips_.lattice, band_count(strips_.lattice)),
      shares_(band_count(strips_.lattice)) {
  bands_.reserve(shares_.size());
  for (std::int64_t i = 0; i < std::ssize(shares_); ++i)
    bands_.emplace_back(spec, strips_.lattice, i);
}

void SwendsenWang::find_clusters(Band& band) {
  kernels_.draw_bonds(strips_, band, probabilities_);
  kernels_.label_clusters(strips_, band);
}

void SwendsenWang::finish(Band& band, Measurement* share) {
  kernels_.colour_strings(strips_, band);
  if (share != nullptr) *share = kernels_.measure_band(strips_, band);
}

void SwendsenWang::sweep(std::int64_t /*number*/, int threads, Measurement* measurement) {
  const std::size_t count = bands_.size();
  const auto share = [&](std::size_t i) { return measurement != nullptr ? &shares_[i] : nullptr; };
  const int team = std::min(threads, useful_threads_);
  if (team > 1) {
#pragma omp parallel num_threads(team)
    {
#pragma omp for schedule(static)
      for (std::size_t i = 0; i < count; ++i) find_clusters(bands_[i]);
#pragma omp single
      seams_.share_coins(strips_, bands_);
#pragma omp for schedule(static)
      for (std::size_t i = 0; i < count; ++i) kernels_.colour_strips(strips_, bands_[i]);
#pragma omp for schedule(static) nowait
      for (std::size_t i = 0; i < count; ++i) finish(bands_[i], share(i));
    }
  } else {  // Even a team of one would cost a small lattice more than its sweep.
    for (Band& band : bands_) find_clusters(band);
    seams_.share_coins(strips_, bands_);
    for (Band& band : bands_) kernels_.colour_strips(strips_, band);
    for (std::size_t i = 0; i < count; ++i) finish(bands_[i], share(i));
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

void SwendsenWang::save(ChainState& state) const {
  strips_.save(state.spins.data());
  state.random.reserve(bands_.size() * stream_words_);
  for (const Band& band : bands_) {
    band.strings.save(strips_.lattice, state.spins.data());
    band.stream.save(state.random);
  }
}

void SwendsenWang::restore(const ChainState& state) {
  require_fit(state.random.size() == bands_.size() * stream_words_, "random streams");
  require_fit(state.tuning.empty(), "tuning");
  strips_.restore(state.spins.data());
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    bands_[i].strings.restore(strips_.lattice, state.spins.data());
    kernels_.copy_string_ends(strips_, bands_[i].strings);
    bands_[i].stream.restore(std::span(state.random).subspan(i * stream_words_, stream_words_));
  }
}

std::int64_t SwendsenWang::bytes(const ChainSpec& spec) {
  const Lattice lattice(spec.model, spec.size);
  const std::int64_t bands = band_count(lattice);
  const std::int64_t strip_words =
      (words_for(lattice.width) + 2) * (lattice.strips * lattice.strip_rows + 2);
  return 8 * strip_words + band_bytes(lattice) + Seams::bytes(lattice, bands) +
         bands * stream_bytes(spec.generator);
}

int SwendsenWang::useful_threads(const Lattice& lattice) {
  // A thread needs this much work to be worth starting in every sweep.
  constexpr std::int64_t spins_per_thread = 1 << 17;
  return static_cast<int>(
      std::clamp<std::int64_t>(lattice.counts.spins / spins_per_thread, 1, band_count(lattice)));
}

}  // namespace ising_holes::sim
