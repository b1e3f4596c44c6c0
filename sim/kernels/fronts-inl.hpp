// A cluster of Wolff's grows in fronts of tiles, and each stage takes the whole front in one loop.

/// For each site of a tile, the bit of the site to its right, or below it.
HWY_INLINE Word from_right(const TileLine& column, Word own, Word next) {
  return (own >> 1 & column.inner) | (next & tile_first_column) << column.last;
}
HWY_INLINE Word from_below(const TileLine& row, Word own, Word next) {
  return own >> 8 | (next & tile_first_row) << row.last;
}

HWY_INLINE void draw_tile(Tiles& tiles, RandomBuffers& random, Tile* tile) {
  const TileLine& row = tiles.rows[tile->row];
  const TileLine& column = tiles.columns[tile->column];
  const Word spins = tile->spins;
  const Word below = from_below(row, spins, tile[row.next].spins);
  const Word single_bonds =
      row.bonded & column.sites & (~row.strings | (tiles.field == 0 ? column.strings : 0));
  Word right = take_bonds(random.horizontal, random.stream, random.probabilities.horizontal, 64);
  Word down = take_bonds(random.vertical, random.stream, random.probabilities.vertical, 64);
  if (HWY_UNLIKELY(tiles.lattice.mixes_bonds)) {
    const SiteMasks masks =
        tiles.lattice.cell ? tiles.masks[tile->masks] : SiteMasks{.down_strings = row.strings};
    right = select_bits(masks.right_strings,
                        take_bonds(random.string, random.stream, random.probabilities.string, 64),
                        right);
    down = select_bits(masks.down_strings,
                       take_bonds(random.string, random.stream, random.probabilities.string, 64),
                       down);
  }
  tile->right &= ~(spins ^ from_right(column, spins, tile[column.next].spins)) & row.sites &
                 column.bonded & right;
  tile->down &= ~(spins ^ below) & single_bonds & down;
  if (tiles.field == 0) return;
  tile->down |= tiles.field > 64 ? draw_strings<true>(tiles, random, *tile, below)
                                 : draw_strings<false>(tiles, random, *tile, below);
}

/// Draws the bonds of the tiles that the cluster meets for the first time.
HWY_INLINE void draw_front(Tiles& tiles, RandomBuffers& random, Tile* const* front,
                           std::int64_t count) {
  Tile** drawn = tiles.drawn.get();
  const std::int64_t first = tiles.drawn_count;
  std::int64_t end = first;
  for (std::int64_t i = 0; i < count; ++i) {
    Tile* tile = front[i];
    drawn[end] = tile;
    end += 1 - tile->drawn;
    tile->drawn = 1;
    tile->queued = 0;
  }
  tiles.drawn_count = end;
  for (std::int64_t i = first; i < end; ++i) draw_tile(tiles, random, drawn[i]);
}

/// The cluster's sites in a tile, with those that its neighbours reach by an open bond.
HWY_INLINE Word entered_sites(const TileLine& row, const TileLine& column, const Tile* tile) {
  const Tile& left = tile[column.previous];
  const Tile& above = tile[row.previous];
  return tile->cluster |
         ((tile[column.next].cluster & tile_first_column) << column.last & tile->right) |
         ((tile[row.next].cluster & tile_first_row) << row.last & tile->down) |
         ((left.cluster & left.right) >> column.last_of_previous & tile_first_column) |
         (above.cluster & above.down) >> row.last_of_previous;
}

HWY_INLINE Vector spread_once(Vector cluster, Vector right, Vector down) {
  const Vector across =
      hn::OrAnd(hn::ShiftLeft<1>(hn::And(cluster, right)), hn::ShiftRight<1>(cluster), right);
  const Vector along =
      hn::OrAnd(hn::ShiftLeft<8>(hn::And(cluster, down)), hn::ShiftRight<8>(cluster), down);
  return hn::Or3(cluster, across, along);
}

/// Spreads clusters along open bonds until they stop.
HWY_INLINE void flood(Flood& tiles, std::int64_t count) {
  for (std::int64_t i = 0; i < count; i += lanes) {
    const auto live = hn::FirstN(Lanes{}, count - i);
    Vector cluster = hn::IfThenElseZero(live, hn::LoadU(Lanes{}, &tiles.cluster[i]));
    const Vector right = hn::LoadU(Lanes{}, &tiles.right[i]);
    const Vector down = hn::LoadU(Lanes{}, &tiles.down[i]);
    for (;;) {
      const Vector before =
          spread_once(spread_once(spread_once(cluster, right, down), right, down), right, down);
      cluster = spread_once(before, right, down);
      if (hn::AllTrue(Lanes{}, hn::Eq(cluster, before))) break;
    }
    hn::StoreU(cluster, Lanes{}, &tiles.cluster[i]);
  }
}

HWY_INLINE void flood_front(const Tiles& tiles, Tile* const* front, std::int64_t count) {
  Flood batch;
  for (std::int64_t first = 0; first < count; first += Flood::size) {
    const std::int64_t size = std::min(count - first, Flood::size);
    for (std::int64_t i = 0; i < size; ++i) {
      const Tile* tile = front[first + i];
      const TileLine& row = tiles.rows[tile->row];
      const TileLine& column = tiles.columns[tile->column];
      batch.cluster[i] = entered_sites(row, column, tile);
      batch.right[i] = tile->right & column.inner;
      batch.down[i] = tile->down & row.inner;
    }
    flood(batch, size);
    for (std::int64_t i = 0; i < size; ++i) front[first + i]->cluster = batch.cluster[i];
  }
}

/// Appends a tile to a front if it would gain a site and is not there yet, without a branch.
HWY_INLINE Tile** enqueue(Tile** end, Tile& tile, Word sites) {
  const auto queued =
      static_cast<std::uint8_t>(tile.queued | ((sites & ~tile.cluster) != 0 ? 1 : 0));
  *end = &tile;
  end += queued - tile.queued;
  tile.queued = queued;
  return end;
}

/// Lists the neighbours that the cluster may enter from a front, and returns their number.
HWY_INLINE std::int64_t next_front(const Tiles& tiles, Tile* const* front, std::int64_t count,
                                   Tile** next) {
  const TileLine* rows = tiles.rows.data();
  const TileLine* columns = tiles.columns.data();
  Tile** end = next;
  for (std::int64_t i = 0; i < count; ++i) {
    Tile* tile = front[i];
    const TileLine& row = rows[tile->row];
    const TileLine& column = columns[tile->column];
    const Word cluster = tile->cluster;
    Tile& left = tile[column.previous];
    Tile& above = tile[row.previous];
    end =
        enqueue(end, tile[column.next], (cluster & tile->right) >> column.last & tile_first_column);
    end = enqueue(end, tile[row.next], (cluster & tile->down) >> row.last);
    end = enqueue(end, left, (cluster & tile_first_column) << column.last_of_previous & left.right);
    end = enqueue(end, above, (cluster & tile_first_row) << row.last_of_previous & above.down);
  }
  return end - next;
}
