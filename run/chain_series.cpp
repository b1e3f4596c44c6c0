#include "run/chain_series.hpp"

#include <algorithm>

namespace ising_holes::run {

analysis::Series series_of(store::ChainStore& store, std::int64_t length,
                           const std::function<void()>& before_reading) {
  analysis::Series series;
  series.length = std::min(length, store.measurements());
  series.read = [&store, before_reading](std::int64_t first, std::span<Measurement> part) {
    before_reading();
    store.read(first, part);
  };
  return series;
}

}  // namespace ising_holes::run
