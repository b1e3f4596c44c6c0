#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "app/study/temperature.hpp"
#include "model/geometry.hpp"
#include "sim/chain.hpp"

namespace ising_holes::study {

inline constexpr std::int64_t most_chains = 1'000'000;
inline constexpr std::int64_t most_sweeps = 1'000'000'000'000'000;

/// The product of some models, sizes and temperatures. Every list is sorted, and holds nothing
/// twice.
struct Scan {
  /// The product of the lists under [model], or their items in step.
  std::vector<Geometry> geometries{Geometry()};
  bool paired = false;
  std::vector<Size> sizes;           ///< Either these,
  std::vector<std::int64_t> strips;  ///< or these with `aspect`.
  double aspect = 1;
  std::vector<Boundary> boundaries{Boundary::periodic};  ///< Each size is run with each of these.
  Unit unit = Unit::absolute;
  std::vector<double> temperatures;  ///< In `unit`.

  std::vector<sim::Algorithm> algorithms{sim::Algorithm::swendsen_wang};
  std::int64_t sweeps = 0;
  std::int64_t thermalization = 1000;
  std::int64_t measure_every = 1;
  std::int64_t replicas = 1;
  std::uint64_t seed = 1;
  sim::Generator generator = sim::Generator::xoshiro256pp;
  std::optional<double> target_error;
  double checkpoint_seconds = 300;
  bool correlations = true;
  bool improved = true;
  bool maps = false;
  bool colourings = true;  ///< If false, a chain that has flips records no colourings.

  bool operator==(const Scan&) const = default;
};

/// What a study file asks for: the union of its scans. A file without [[scan]] has one.
struct Study {
  std::string title;
  std::vector<Scan> scans;

  bool operator==(const Study&) const = default;
};

/// The scan's sizes for one of its models, as tori. Throws InputError if one is beyond the limits.
std::vector<Size> sizes_of(const Scan& scan, const Geometry& geometry);

struct Temperature {
  double temperature;
  double beta;
};

/// The scan's temperatures for one of its models and sizes, ascending. Those that rest on T_c are
/// rounded to 12 digits, so that they name the same chains on another machine.
std::vector<Temperature> temperatures_of(const Scan& scan, const Geometry& geometry,
                                         const Size& size);

/// One chain, and what its study asks of it.
struct PlannedChain {
  sim::ChainSpec spec;
  double temperature = 0;
  std::int64_t sweeps = 0;    ///< To measure, at most.
  std::int64_t replicas = 1;  ///< Of its point.
  std::optional<double> target_error{};
  double checkpoint_seconds = 300;

  [[nodiscard]] std::int64_t measurements() const { return sweeps / spec.measure_every; }
  /// The most sweeps that it makes, thermalization included.
  [[nodiscard]] std::int64_t all_sweeps() const {
    return spec.thermalization + measurements() * spec.measure_every;
  }
};

/// What the replicas of a point share. Points are sorted by this, so that temperatures ascend.
inline auto point_of(const sim::ChainSpec& spec) {
  return std::tuple(spec.geometry(), spec.size, spec.algorithm, -spec.beta);
}

/// Is told the places in the list of two scans that name one point.
using OnSharedPoint = std::function<void(std::size_t earlier, std::size_t later)>;

/// Every chain, sorted by model, size, algorithm and temperature, with the replicas of a point side
/// by side. A point that several scans name has the most sweeps and replicas of any, and a map if
/// any asks for one.
std::vector<PlannedChain> chains_of(const Study& study, const OnSharedPoint& on_shared_point = {});

/// Throws InputError if a study would have more than most_chains.
void limit_chains(double count);

}  // namespace ising_holes::study
