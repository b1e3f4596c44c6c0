#include "sim/map_recorder.hpp"

#include <algorithm>
#include <cmath>

#include "sim/update.hpp"

namespace ising_holes::sim {

MapRecorder::MapRecorder(const ChainSpec& spec)
    : geometry_(spec.geometry()),
      lattice_(geometry_.counts(spec.size)),
      cells_(spec.size.strips * spec.size.strings),
      layout_(geometry_),
      values_(layout_.values()) {
  require_cells_alike(spec.size.boundary);
}

double* MapRecorder::next_block() {
  const std::size_t size = layout_.block_size();
  std::vector<double>& blocks = sums_.blocks;
  const std::int64_t length = sums_.block_length();
  if (sums_.count == MapSums::most_blocks * length) {
    for (std::size_t merged = 0; merged < blocks.size() / 2; merged += size) {
      for (std::size_t i = 0; i < size; ++i)
        blocks[merged + i] = blocks[2 * merged + i] + blocks[2 * merged + size + i];
    }
    blocks.resize(blocks.size() / 2);
  }
  ++sums_.count;
  blocks.reserve(MapSums::most_blocks * size);
  blocks.resize(sums_.block_count() * size);
  return &blocks[blocks.size() - size];
}

void MapRecorder::record(std::int64_t index, const Measurement& measurement,
                         const CellCounts& counts) {
  auto value = values_.begin();
  for (const auto& [from, down, kind] : layout_.bonds) {
    const CellCounts::Site& site = counts.at(from.row, from.column);
    *value++ = static_cast<double>(down ? site.broken_down : site.broken_right);
  }
  const std::int64_t sign = std::clamp<std::int64_t>(measurement.magnetization, -1, 1);
  for (const auto& [row, column] : layout_.spins)
    *value++ = static_cast<double>(sign * (2 * counts.at(row, column).up - cells_));

  const double total = geometry_.energy(lattice_, measurement);
  if (sums_.count == 0) sums_ = {.first = index, .energy_origin = total};
  const double energy = total - sums_.energy_origin;
  double* block = next_block();
  block[0] += energy;
  block[1] += energy * energy;
  double* sums = block + MapLayout::first_value;
  double* squares = block + layout_.first_square();
  double* products = block + layout_.first_product();
  for (std::size_t i = 0; i < values_.size(); ++i) {
    sums[i] += values_[i];
    squares[i] += values_[i] * values_[i];
  }
  for (std::size_t i = 0; i < layout_.bonds.size(); ++i) products[i] += values_[i] * energy;
}

void MapRecorder::restore(const MapSums& sums, std::int64_t measurements) {
  if (sums == MapSums{}) return;
  require_fit(sums.fits(layout_) && sums.first >= 0 && sums.first == measurements - sums.count &&
                  std::isfinite(sums.energy_origin) &&
                  std::ranges::all_of(sums.blocks, [](double x) { return std::isfinite(x); }),
              "sums of the map");
  sums_ = sums;
}

}  // namespace ising_holes::sim
