#include "sim/chain.hpp"

#include <bit>
#include <cstdlib>
#include <random>
#include <string>

#include "model/error.hpp"
#include "sim/bond_probability.hpp"
#include "sim/lattice.hpp"
#include "sim/reference.hpp"

namespace ising_holes::sim {

std::string_view name(Algorithm algorithm) {
  return algorithm == Algorithm::wolff ? "wolff" : "swendsen-wang";
}

std::string_view name(Generator generator) {
  return generator == Generator::mt19937_64 ? "mt19937_64" : "xoshiro256++";
}

int spin_at(const Model& model, const Size& size, const std::vector<std::uint64_t>& spins,
            std::int64_t row, std::int64_t column) {
  const std::int64_t site = Lattice(model, size).site(row, column);
  if (site < 0) return 0;
  return (spins.at(site / 64) >> (site % 64) & 1) != 0 ? 1 : -1;
}

struct Chain::Impl {
  explicit Impl(const ChainSpec& s)
      : spec(s),
        bonds(reference::list_bonds(s.model, s.size)),
        spins(torus_counts(s.model, s.size).spins, 1) {
    validate_beta(s.beta);
    p = bond_probabilities(s.model, s.beta);
    for (const std::uint64_t word :
         {std::uint64_t(s.model.string_spacing), std::uint64_t(s.model.strip_width),
          std::uint64_t(s.model.string_length), p.horizontal, p.vertical,
          std::uint64_t(s.size.strips), std::uint64_t(s.size.strings), std::uint64_t(s.algorithm),
          std::uint64_t(s.generator), s.seed, std::uint64_t(s.replica)}) {
      key = next() ^ word;
    }
  }

  std::uint64_t next() {
    std::uint64_t z = key += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  }

  void sweep() {
    clusters.reset(spins.size());
    for (const reference::Bond& bond : bonds) {
      const bool horizontal = bond.kind == reference::BondKind::horizontal;
      if (spins[bond.from] == spins[bond.to] && next() < (horizontal ? p.horizontal : p.vertical)) {
        clusters.join(bond.from, bond.to);
      }
    }
    for (reference::Site site = 0; site < std::ssize(spins); ++site) {
      const reference::Site root = clusters.root(site);
      spins[site] = root == site ? static_cast<std::int8_t>(2 * (next() & 1) - 1) : spins[root];
    }
    ++sweeps;
  }

  ChainSpec spec;
  std::vector<reference::Bond> bonds;
  reference::Spins spins;
  reference::Clusters clusters;
  BondProbabilities p;
  std::uint64_t key = 0;
  std::int64_t sweeps = 0;
};

Chain::Chain(const ChainSpec& spec) : impl_(std::make_unique<Impl>(spec)) {}

Chain::Chain(const ChainSpec& spec, const ChainState& state) : Chain(spec) {
  if (state.spins.size() != (impl_->spins.size() + 63) / 64 || state.random.size() != 1) {
    throw InputError("the stored state does not fit the chain");
  }
  for (std::size_t site = 0; site < impl_->spins.size(); ++site) {
    impl_->spins[site] = (state.spins[site / 64] >> (site % 64) & 1) != 0 ? 1 : -1;
  }
  impl_->key = state.random[0];
  impl_->sweeps = state.sweeps;
}

Chain::Chain(Chain&&) noexcept = default;
Chain& Chain::operator=(Chain&&) noexcept = default;
Chain::~Chain() = default;

void Chain::advance(std::int64_t sweeps, std::vector<Measurement>& measurements, int /*threads*/) {
  for (std::int64_t i = 0; i < sweeps; ++i) {
    impl_->sweep();
    const std::int64_t since = impl_->sweeps - impl_->spec.thermalization;
    if (since > 0 && since % impl_->spec.measure_every == 0) {
      measurements.push_back(reference::measure(impl_->bonds, impl_->spins));
    }
  }
}

std::int64_t Chain::sweeps() const { return impl_->sweeps; }

ChainState Chain::state() const {
  ChainState state{impl_->sweeps, {}, {impl_->key}, {}};
  state.spins.resize((impl_->spins.size() + 63) / 64);
  for (std::size_t site = 0; site < impl_->spins.size(); ++site) {
    if (impl_->spins[site] > 0) state.spins[site / 64] |= std::uint64_t{1} << (site % 64);
  }
  return state;
}

std::int64_t memory_bytes(const ChainSpec& spec) {
  return 64 * torus_counts(spec.model, spec.size).spins;
}

int useful_threads(const ChainSpec& /*spec*/) { return 1; }

std::string_view instruction_set() { return "portable"; }

}  // namespace ising_holes::sim
