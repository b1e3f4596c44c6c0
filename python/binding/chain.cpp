#include "sim/chain.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "app/api/study.hpp"
#include "python/binding/binding.hpp"

namespace ising_holes::python {
namespace {

/// The chain of a study with one point, so that it is read, named and checked as the program's.
sim::ChainSpec spec_of(const nb::dict& model, const api::Arguments& arguments) {
  study::Table keys;
  const auto add = [&](const std::string& key, const std::string& argument) {
    const study::Value value = arguments.read(argument, [](const study::Value& given) {
      const auto* list = given.as<study::List>();
      if (list != nullptr && list->size() > 1)
        throw InputError("a chain takes no lists; make a Chain for each value");
      return given;
    });
    keys.push_back({key, value, argument});
  };
  const Size size = arguments.read("size", study::as_size);
  keys.push_back({"sizes", {study::List{{size.strips}, {size.strings}}}, "size"});
  add("values", "temperature");
  add("sweeps", "measure_every");
  for (const char* key : {"boundary", "unit", "algorithm", "seed", "rng", "thermalization",
                          "measure_every", "correlations", "improved"}) {
    if (arguments.has(key)) add(key, key);
  }
  const study::Study study = study::study_of(keys_of(model), "model", keys);
  sim::ChainSpec spec = study::at_key("size", "size", [&] { return api::only_chain_of(study); });
  spec.flips = false;  // A pickled chain of an earlier release has no sums for their series.
  spec.replica = arguments.read("replica", api::one(study::count_in(0, study::most_chains)));
  return spec;
}

/// What a chain is pickled as: its ChainState, and what it has measured and not yet handed over.
using Pickled =
    std::tuple<std::int64_t, std::vector<std::uint64_t>, std::vector<std::uint64_t>,
               std::vector<std::int64_t>, std::vector<double>,
               std::vector<std::array<std::int64_t, 4>>, std::vector<std::vector<double>>>;

/// One thread at a time may use it.
class SteppedChain {
 public:
  /// `model` is a study with just that section.
  SteppedChain(const nb::dict& model, const nb::dict& given)
      : spec_(spec_of(model, arguments_of(given))),
        threads_(
            std::clamp(arguments_of(given)[api::threads_argument], 1, sim::useful_threads(spec_))),
        chain_(without_gil([&] { return sim::Chain(spec_); })),
        named_(sim::recorded_series(spec_)) {
    // This throws if the system cannot start them, where OpenMP would end the interpreter.
    const api::ThreadCount check(threads_);
  }

  /// Sweeps done since the thermalization. It is negative before that has ended.
  [[nodiscard]] std::int64_t sweeps() const { return chain_.sweeps() - spec_.thermalization; }

  /// Goes on towards sweeps() == goal, and returns early after about a tenth of a second. Taking
  /// the GIL back can cost 5 ms beside a busy thread, so shorter steps would be slower.
  void step(std::int64_t goal) {
    using Clock = std::chrono::steady_clock;
    using namespace std::chrono_literals;
    const nb::gil_scoped_release released;
    const Clock::time_point start = Clock::now();
    for (Clock::time_point now = start; sweeps() < goal && now - start < 100ms;) {
      const std::int64_t count = std::min(batch_, goal - sweeps());
      chain_.advance(count, measurements_, named_, threads_);
      const Clock::time_point before = std::exchange(now, Clock::now());
      if (count == batch_ && now - before < 2ms) batch_ *= 2;
    }
  }

  /// What was measured since clear_series().
  [[nodiscard]] nb::dict series() const { return to_python(spec_, measurements_, named_); }

  void clear_series() {
    measurements_ = std::vector<Measurement>();
    named_ = sim::recorded_series(spec_);
  }

  [[nodiscard]] Pickled state() const {
    const sim::ChainState state = chain_.state();
    std::vector<std::array<std::int64_t, 4>> measurements(measurements_.size());
    std::ranges::transform(measurements_, measurements.begin(), [](const Measurement& m) {
      return std::array{m.horizontal, m.strip, m.string, m.magnetization};
    });
    std::vector<std::vector<double>> named(named_.size());
    std::ranges::transform(named_, named.begin(), &NamedSeries::values);
    return {state.sweeps,  state.spins,  state.random, state.tuning,
            state.stretch, measurements, named};
  }

  void restore(const Pickled& pickled) {
    const auto& [sweeps, spins, random, tuning, stretch, measurements, named] = pickled;
    chain_ = sim::Chain(spec_, {sweeps, spins, random, tuning, stretch});
    clear_series();
    for (const auto& m : measurements) measurements_.push_back({m[0], m[1], m[2], m[3]});
    for (std::size_t i = 0; i < named_.size(); ++i) named_[i].values = named.at(i);
  }

  [[nodiscard]] nb::object spins() const {
    const std::int64_t rows = spec_.geometry().rows(spec_.size);
    const std::int64_t columns = spec_.geometry().columns(spec_.size);
    // NumPy refuses a grid that is too large, as one that is nearly all holes can be.
    nb::object grid =
        nb::module_::import_("numpy").attr("empty")(nb::make_tuple(rows, columns), "int8");
    std::int8_t* const spins = nb::cast<nb::ndarray<std::int8_t, nb::c_contig>>(grid).data();
    const nb::gil_scoped_release released;
    const sim::ChainState state = chain_.state();
    for (std::int64_t row = 0; row < rows; ++row) {
      for (std::int64_t column = 0; column < columns; ++column) {
        spins[row * columns + column] =
            static_cast<std::int8_t>(sim::spin_at(spec_, state, row, column));
      }
    }
    return grid;
  }

 private:
  sim::ChainSpec spec_;
  int threads_;
  sim::Chain chain_;
  std::int64_t batch_ = 1;  ///< Sweeps between two looks at the clock.
  std::vector<Measurement> measurements_;
  std::vector<NamedSeries> named_;
};

}  // namespace

void bind_chain(nb::module_& module) {
  nb::class_<SteppedChain>(module, "Chain")
      .def(nb::init<const nb::dict&, const nb::dict&>())
      .def_prop_ro("sweeps", &SteppedChain::sweeps)
      .def("step", &SteppedChain::step)
      .def("series", &SteppedChain::series)
      .def("clear_series", &SteppedChain::clear_series)
      .def("state", &SteppedChain::state)
      .def("restore", &SteppedChain::restore)
      .def("spins", &SteppedChain::spins);
  module.def("read_sweeps", [](const nb::dict& given) {
    return arguments_of(given).read("sweeps", study::count_in(0, study::most_sweeps));
  });
}

}  // namespace ising_holes::python
