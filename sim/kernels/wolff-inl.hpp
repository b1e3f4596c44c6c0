// Wolff's update: start a cluster at a seed, grow it, flip it, and measure the lattice.

HWY_INLINE Tile* seed_in_strip(Tiles& tiles, std::int64_t row, std::int64_t column) {
  Tile* tile = &tiles.tile_at(row, column);
  tile->cluster = Tiles::bit_at(row, column);
  return tile;
}

/// Starts a cluster at a spin of a string. Returns the tile of an end that it reaches, if any.
Tile* seed_in_string(Tiles& tiles, RandomBuffers& random, std::int64_t strip, std::int64_t place) {
  const Lattice& lattice = tiles.lattice;
  const std::int64_t string = place % lattice.strings;
  const std::int64_t row = (strip + 1) * lattice.strip_rows - 1;
  const std::int64_t column = (string + 1) * lattice.spacing - 1;
  Tile* const owner = &tiles.tile_at(row, column);
  draw_front(tiles, random, &owner, 1);

  const std::int64_t first = (strip * lattice.strings + string) * tiles.field;
  std::int64_t upper = place / lattice.strings;
  std::int64_t lower = upper + 1;
  while (upper >= 0 && is_open(tiles, first + upper)) --upper;
  if (upper < 0) return seed_in_strip(tiles, row, column);
  while (lower <= lattice.string_rows && is_open(tiles, first + lower)) ++lower;
  if (lower > lattice.string_rows)
    return seed_in_strip(tiles, strip + 1 < lattice.strips ? row + 1 : 0, column);
  tiles.piece_first = first + upper;
  tiles.piece_count = lower - upper;
  return nullptr;
}

/// Starts a cluster at any spin. Returns the first tile of it, if it has one.
HWY_INLINE Tile* seed(Tiles& tiles, RandomBuffers& random, std::int64_t site) {
  const Lattice& lattice = tiles.lattice;
  if (lattice.cell) {
    const Pattern::Place place = lattice.place_of(site);
    return seed_in_strip(tiles, place.row, place.column);
  }
  const std::int64_t strip = site / lattice.strip_site(1, 0);
  const std::int64_t place = site % lattice.strip_site(1, 0);
  const std::int64_t in_strip = lattice.string_site(0, 0);
  return place < in_strip ? seed_in_strip(tiles, strip * lattice.strip_rows + place / lattice.width,
                                          place % lattice.width)
                          : seed_in_string(tiles, random, strip, place - in_strip);
}

void grow_cluster(Tiles& tiles, RandomBuffers& random, std::int64_t site) {
  Tile** front = tiles.fronts[0].get();
  Tile** next = tiles.fronts[1].get();
  front[0] = seed(tiles, random, site);
  for (std::int64_t count = front[0] != nullptr ? 1 : 0; count > 0; std::swap(front, next)) {
    draw_front(tiles, random, front, count);
    flood_front(tiles, front, count);
    count = next_front(tiles, front, count, next);
  }
}

std::int64_t flip_cluster(Tiles& tiles) {
  const std::span<Tile*> drawn(tiles.drawn.get(), std::exchange(tiles.drawn_count, 0));
  std::int64_t size =
      flip_string_spins(tiles, tiles.piece_first, std::exchange(tiles.piece_count, 0));
  if (tiles.field > 0) {
    for (const Tile* tile : drawn) {
      const TileLine& row = tiles.rows[tile->row];
      const Word below = from_below(row, tile->cluster, tile[row.next].cluster);
      size += tiles.field > 64 ? flip_strings<true>(tiles, *tile, below)
                               : flip_strings<false>(tiles, *tile, below);
    }
  }
  const SiteMasks* masks = tiles.lattice.cell ? tiles.masks.data() : nullptr;
  for (Tile* tile : drawn) {
    size += count_bits(tile->cluster);
    tile->spins ^= tile->cluster;
    tile->cluster = 0;
    tile->right = masks != nullptr ? masks[tile->masks].right : all_bits;
    tile->down = masks != nullptr ? masks[tile->masks].down : all_bits;
    tile->drawn = 0;
  }
  return size;
}

template <bool Drawn>
HWY_NOINLINE Measurement measure_tiles_of(const Tiles& tiles) {
  Measurement sum;
  std::int64_t up = 0;
  const Tile* tile = tiles.tiles.data();
  for (const TileLine& row : tiles.rows) {
    for (const TileLine& column : tiles.columns) {
      const Word spins = tile->spins;
      const Word below = from_below(row, spins, tile[row.next].spins);
      const Word vertical = ~(spins ^ below) & row.bonded & column.sites;
      const Word horizontal =
          ~(spins ^ from_right(column, spins, tile[column.next].spins)) & row.sites & column.bonded;
      if constexpr (Drawn) {
        const SiteMasks& masks = tiles.masks[tile->masks];
        sum.horizontal += count_bits(horizontal & masks.right & ~masks.right_strings);
        sum.strip += count_bits(vertical & masks.down & ~masks.down_strings);
        sum.string += count_bits(horizontal & masks.right_strings) +
                      count_bits(vertical & masks.down_strings);
      } else {
        sum.horizontal += count_bits(horizontal);
        sum.strip += count_bits(vertical & ~row.strings);
        sum.string += tiles.field == 0 ? count_bits(vertical & row.strings & column.strings)
                                       : satisfied_string_bonds(tiles, *tile, below);
      }
      up += count_bits(spins);
      ++tile;
    }
  }
  for (const Word word : tiles.string_spins) up += count_bits(word);
  sum.magnetization = 2 * up - tiles.lattice.counts.spins;
  return sum;
}

Measurement measure_tiles(const Tiles& tiles) {
  return tiles.lattice.cell ? measure_tiles_of<true>(tiles) : measure_tiles_of<false>(tiles);
}
