#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/measurement.hpp"
#include "sim/chain.hpp"
#include "sim/flip_counts.hpp"

namespace ising_holes::sim {

/// Functions of the spins whose expectation is zero in equilibrium, by detailed balance between a
/// configuration and the one with a few spins flipped. docs/kernels.md has the formulas.
class FlipIdentities {
 public:
  /// Throws InputError unless the lattice allows flips.
  explicit FlipIdentities(const ChainSpec& spec);

  /// Three for each class of flips: its control variate, that for the specific heat, and its
  /// events.
  [[nodiscard]] std::vector<std::string> series_names() const;

  /// Sets a value for each of those names.
  void evaluate(const Measurement& measurement, const FlipCounts& counts,
                std::span<double> values) const;

 private:
  /// What one set or string adds to the sums of its class.
  struct Term {
    double control = 0;
    double offset = 0;  ///< Added to the control variate times E.
    double events = 0;
  };
  struct SetTerm : Term {
    std::size_t set;
    std::size_t deficit;  ///< Its place among the set's counts.
    std::size_t of_class;
  };

  void add_set_terms(double beta);
  void add_string_terms(double beta, std::int64_t length);

  Geometry geometry_;
  Counts counts_;
  std::vector<SetTerm> sets_;
  std::int64_t strings_ = 0;       ///< The paper's, if they have spins of their own.
  std::array<Term, 2> by_parity_;  ///< For a string whose ends are equal, and differ.
};

}  // namespace ising_holes::sim
