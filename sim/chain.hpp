#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "model/geometry.hpp"
#include "model/map_sums.hpp"
#include "model/measurement.hpp"
#include "model/series.hpp"

namespace ising_holes::sim {

enum class Algorithm { swendsen_wang, wolff };
enum class Generator { xoshiro256pp, mt19937_64 };

/// The names that study files use: "swendsen-wang", "wolff", "xoshiro256++" and "mt19937_64".
std::string_view name(Algorithm algorithm);
std::string_view name(Generator generator);

/// Everything that determines a chain. Equal specs give equal measurements on any instruction set,
/// with any number of threads, however the sweeps are split into calls, saved and restored.
struct ChainSpec {
  // These name a chain, and its random streams derive from them.
  Model model{};
  Size size{};
  double beta = 0;
  Algorithm algorithm = Algorithm::swendsen_wang;
  Generator generator = Generator::xoshiro256pp;
  std::uint64_t seed = 1;
  std::int64_t replica = 0;

  /// Sweep s, counted from 1, is measured if s - thermalization is a positive multiple of
  /// measure_every.
  std::int64_t thermalization = 1000;
  std::int64_t measure_every = 1;

  // These two choose the series that are recorded. They change neither spins nor Measurements.
  bool correlations = false;  ///< The structure factors, and the correlation of the strings.
  bool improved = false;      ///< The control variates that `colourings` and `flips` choose.

  // These two also name a chain.
  std::optional<Pattern> cell{};     ///< It takes the place of the three counts of `model`.
  std::optional<double> j_string{};  ///< By default it is j_vertical.

  /// Keep the sums for a map in the state. It needs a torus, and changes nothing else.
  bool maps = false;

  // These two choose among the control variates of an improved chain.
  bool colourings = true;  ///< Those of the bonds and clusters, which only Swendsen-Wang has.
  bool flips = false;      ///< Those of the flip identities.

  [[nodiscard]] bool has_colourings() const {
    return improved && colourings && algorithm == Algorithm::swendsen_wang;
  }
  [[nodiscard]] bool has_flips() const { return improved && flips; }

  /// The cell and the couplings that the members above state.
  [[nodiscard]] Geometry geometry() const { return {model, cell, j_string}; }
  void set_geometry(const Geometry& geometry) {
    model = geometry.as_strips();
    cell = geometry.pattern();
    j_string = geometry.own_j_string();
  }

  bool operator==(const ChainSpec&) const = default;
};

/// All that a chain needs to go on, in a form that does not depend on the machine.
struct ChainState {
  std::int64_t sweeps = 0;            ///< Done so far, thermalization included.
  std::vector<std::uint64_t> spins;   ///< Row by row without the holes, from bit 0 on; 1 is up.
  std::vector<std::uint64_t> random;  ///< The state of every random stream.
  std::vector<std::int64_t> tuning;   ///< Wolff's clusters per sweep, and what it is chosen from.
  /// The sums over the unfinished stretch, and all else that the series need to go on. It is empty
  /// if no series is averaged over stretches.
  std::vector<double> stretch{};
  MapSums maps{};  ///< Empty unless the chain has measured with ChainSpec::maps.

  bool operator==(const ChainState&) const = default;
};

/// The names and periods of the series that a chain records, in their order and without values.
std::vector<NamedSeries> recorded_series(const ChainSpec& spec);

/// The flip identities need three rows and three columns, so that no two spins share two bonds.
bool allows_flips(const ChainSpec& spec);
/// Whether they save this chain more than they cost. A study records them if so.
bool flips_pay(const ChainSpec& spec);

/// The spin at a place on the grid of (m + n) p rows and N p-bar columns: +1, -1, or 0 in a hole.
/// Each cell starts with the m + 1 rows of its strip, and its string is in its last column.
/// Where the top and bottom are open, the n - 1 rows below the last strip are all holes.
int spin_at(const Model& model, const Size& size, const std::vector<std::uint64_t>& spins,
            std::int64_t row, std::int64_t column);
/// The same, or the spin on the grid that the chain's drawn cell repeats over.
int spin_at(const ChainSpec& spec, const ChainState& state, std::int64_t row, std::int64_t column);

/// A Markov chain on the real lattice, string spins included. It starts with all spins up, and a
/// measurement is of the spins after its sweep. A sweep of Wolff's flips about as many spins as the
/// lattice has, in a number of clusters that the thermalization fixes. That takes eight sweeps: if
/// the thermalization is shorter, the first sweep does the work of the missing ones too.
class Chain {
 public:
  /// Starts a chain. Throws InputError if the spec is invalid.
  explicit Chain(const ChainSpec& spec);
  /// Resumes a chain. Throws InputError if the state does not fit the spec. Once a chain has
  /// measured, it can go on with the same series, or with none. With
  /// `maps`, it goes on with the state's map, or else begins one.
  Chain(const ChainSpec& spec, const ChainState& state);
  Chain(Chain&&) noexcept;
  Chain& operator=(Chain&&) noexcept;
  ~Chain();

  /// Makes `sweeps` more sweeps and appends the measurements that fall in them. Up to `threads`
  /// OpenMP threads share the lattice, where that is faster.
  void advance(std::int64_t sweeps, std::vector<Measurement>& measurements, int threads = 1);

  /// The same, and appends the values of the series that these sweeps complete. An empty `series`
  /// is first set to recorded_series(spec). Throws InputError if it holds any other series.
  void advance(std::int64_t sweeps, std::vector<Measurement>& measurements,
               std::vector<NamedSeries>& series, int threads = 1);

  /// Sweeps done so far, thermalization included.
  [[nodiscard]] std::int64_t sweeps() const;
  [[nodiscard]] ChainState state() const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

/// An upper estimate of the memory that a running chain takes, one ChainState included.
std::int64_t memory_bytes(const ChainSpec& spec);

/// The most threads that Chain::advance would use on this chain.
int useful_threads(const ChainSpec& spec);

/// The instruction set in use: "avx512", "avx2", "avx2-no-pdep" or "portable". It is the fastest
/// that both the processor and ISING_HOLES_SIMD allow; any other value there is an InputError.
std::string_view instruction_set();

using ising_holes::get;

}  // namespace ising_holes::sim

ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::sim::ChainSpec, &S::model, &S::size, &S::beta,
                             &S::algorithm, &S::generator, &S::seed, &S::replica,
                             &S::thermalization, &S::measure_every);
ISING_HOLES_ORIGINAL_MEMBERS(ising_holes::sim::ChainState, &S::sweeps, &S::spins, &S::random,
                             &S::tuning);
