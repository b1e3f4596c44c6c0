#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/study/temperature.hpp"
#include "model/model.hpp"
#include "sim/chain.hpp"

namespace ising_holes::study {

inline constexpr std::int64_t most_chains = 1'000'000;
inline constexpr std::int64_t most_sweeps = 1'000'000'000'000'000;

/// What a study file asks for. Every list is sorted, and holds nothing twice.
struct Study {
  std::string title;

  std::vector<Model> models;         ///< The product of the lists under [model].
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

  bool operator==(const Study&) const = default;
};

/// The study's sizes for one of its models, as tori. Throws InputError if one is beyond the limits.
std::vector<Size> sizes_of(const Study& study, const Model& model);

struct Temperature {
  double temperature;
  double beta;
};

/// The study's temperatures for one of its models, ascending. Multiples of T_c are rounded to 12
/// digits, so that they name the same chains on another machine.
std::vector<Temperature> temperatures_of(const Study& study, const Model& model);

/// The most sweeps that a chain makes, thermalization included.
std::int64_t sweeps_per_chain(const Study& study);

struct PlannedChain {
  sim::ChainSpec spec;
  double temperature;
};

/// Every chain, with the replicas of a point side by side.
std::vector<PlannedChain> chains_of(const Study& study);

/// A study file with every default filled in, which reads back as the same study.
std::string to_toml(const Study& study);

}  // namespace ising_holes::study
