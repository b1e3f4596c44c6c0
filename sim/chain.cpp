#include "sim/chain.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "model/error.hpp"
#include "sim/kernels.hpp"
#include "sim/lattice.hpp"
#include "sim/map_recorder.hpp"
#include "sim/recorder.hpp"
#include "sim/series_evaluator.hpp"
#include "sim/swendsen_wang.hpp"
#include "sim/wolff.hpp"

namespace ising_holes::sim {
namespace {

std::unique_ptr<Update> make_update(const ChainSpec& spec) {
  if (spec.algorithm == Algorithm::wolff) return std::make_unique<Wolff>(spec, chosen_kernels());
  return std::make_unique<SwendsenWang>(spec, chosen_kernels());
}

int spin_of(std::int64_t site, const std::vector<std::uint64_t>& spins) {
  if (site < 0) return 0;
  return (spins.at(site / 64) >> (site % 64) & 1) != 0 ? 1 : -1;
}

}  // namespace

std::string_view name(Algorithm algorithm) {
  return algorithm == Algorithm::wolff ? "wolff" : "swendsen-wang";
}

std::string_view name(Generator generator) {
  return generator == Generator::mt19937_64 ? "mt19937_64" : "xoshiro256++";
}

int spin_at(const Model& model, const Size& size, const std::vector<std::uint64_t>& spins,
            std::int64_t row, std::int64_t column) {
  return spin_of(Lattice(model, size).site(row, column), spins);
}

int spin_at(const ChainSpec& spec, const ChainState& state, std::int64_t row, std::int64_t column) {
  return spin_of(Lattice(spec).site(row, column), state.spins);
}

void require_fit(bool fits, const char* part) {
  if (!fits) throw InputError(std::string("the stored state does not fit the chain: ") + part);
}

std::vector<NamedSeries> recorded_series(const ChainSpec& spec) {
  return SeriesEvaluator(spec).series();
}

struct Chain::Impl {
  explicit Impl(const ChainSpec& chain)
      : spec(chain),
        map(spec.maps ? std::optional(MapRecorder(spec)) : std::nullopt),
        update(make_update(spec)),
        evaluator(spec),
        recorder(evaluator.series()) {}

  void measure(std::int64_t index, Measurement& measurement, std::vector<NamedSeries>* series,
               int threads) {
    if (evaluator.series().empty()) {
      update->sweep(sweeps + 1, threads, &measurement, nullptr);
    } else {
      Observation observation;
      update->sweep(sweeps + 1, threads, &measurement, &observation);
      recorder.record(index, evaluator.evaluate(index, measurement, observation), series);
    }
    if (map) map->record(index, measurement, update->count_cells(threads));
  }

  void advance(std::int64_t more, std::vector<Measurement>& measurements,
               std::vector<NamedSeries>* series, int threads) {
    for (std::int64_t i = 0; i < more; ++i, ++sweeps) {
      const std::int64_t since = sweeps + 1 - spec.thermalization;
      if (since > 0 && since % spec.measure_every == 0) {
        measure(since / spec.measure_every - 1, measurements.emplace_back(), series, threads);
      } else {
        update->sweep(sweeps + 1, threads, nullptr, nullptr);
      }
    }
  }

  ChainSpec spec;
  std::optional<MapRecorder> map;
  std::unique_ptr<Update> update;
  SeriesEvaluator evaluator;
  Recorder recorder;
  std::int64_t sweeps = 0;
};

Chain::Chain(const ChainSpec& spec) {
  validate(spec.geometry());
  validate(spec.size);
  validate_beta(spec.beta);
  if (spec.thermalization < 0) throw InputError("thermalization must not be negative");
  if (spec.measure_every < 1) throw InputError("measure_every must be at least 1");
  impl_ = std::make_unique<Impl>(spec);
}

Chain::Chain(const ChainSpec& spec, const ChainState& state) : Chain(spec) {
  const std::int64_t spins = spec.geometry().spins(spec.size);
  require_fit(state.sweeps >= 0 && state.sweeps < std::int64_t{1} << 62, "number of sweeps");
  require_fit(std::ssize(state.spins) == words_for(spins) &&
                  state.spins.back() <= low_bits((spins - 1) % 64 + 1),
              "spins");
  impl_->update->restore(state);
  impl_->sweeps = state.sweeps;

  const std::int64_t measured =
      std::max<std::int64_t>(0, state.sweeps - spec.thermalization) / spec.measure_every;
  if (impl_->map) impl_->map->restore(state.maps, measured);
  const std::size_t sums = impl_->recorder.sums().size();
  if (measured == 0 || sums == 0) return;
  require_fit(state.stretch.size() == sums + 1 &&
                  std::ranges::all_of(state.stretch, [](double x) { return std::isfinite(x); }),
              "sums of the series");
  impl_->recorder.restore(std::span(state.stretch).first(sums));
  impl_->evaluator.satisfied_sum = state.stretch.back();
}

Chain::Chain(Chain&&) noexcept = default;
Chain& Chain::operator=(Chain&&) noexcept = default;
Chain::~Chain() = default;

void Chain::advance(std::int64_t sweeps, std::vector<Measurement>& measurements, int threads) {
  impl_->advance(sweeps, measurements, nullptr, threads);
}

void Chain::advance(std::int64_t sweeps, std::vector<Measurement>& measurements,
                    std::vector<NamedSeries>& series, int threads) {
  impl_->recorder.prepare(series);
  impl_->advance(sweeps, measurements, &series, threads);
}

std::int64_t Chain::sweeps() const { return impl_->sweeps; }

ChainState Chain::state() const {
  const std::int64_t spins = impl_->spec.geometry().spins(impl_->spec.size);
  ChainState state{
      impl_->sweeps, std::vector<Word>(words_for(spins)), {}, {}, impl_->recorder.sums()};
  // The stretch is the sums of the recorder, and then that of the evaluator.
  if (!state.stretch.empty()) state.stretch.push_back(impl_->evaluator.satisfied_sum);
  if (impl_->map) state.maps = impl_->map->sums();
  impl_->update->save(state);
  return state;
}

std::int64_t memory_bytes(const ChainSpec& spec) {
  // The labelling keeps about 90 KB on the stack, most of it in Pairs. This allows twice that.
  constexpr std::int64_t stack_per_thread = 192 << 10;
  const std::int64_t saved_spins = 8 * words_for(spec.geometry().spins(spec.size));
  const std::int64_t update =
      spec.algorithm == Algorithm::wolff ? Wolff::bytes(spec) : SwendsenWang::bytes(spec);
  // The sums are held by the chain and by the state. Their layout is far smaller than either.
  const std::int64_t map = spec.maps ? MapSums::bytes(spec.geometry()) * 21 / 10 : 0;
  return update + saved_spins + map + stack_per_thread * useful_threads(spec);
}

int useful_threads(const ChainSpec& spec) {
  const Lattice lattice(spec);
  return spec.algorithm == Algorithm::wolff ? 1 : SwendsenWang::useful_threads(lattice);
}

std::string_view instruction_set() { return chosen_kernels().name; }

}  // namespace ising_holes::sim
