// All the kernels of one instruction set, and their table.

// Each part uses only those before it.
// clang-format off
#include "sim/kernels/primitives-inl.hpp"
#include "sim/kernels/random-inl.hpp"
#include "sim/kernels/counting-inl.hpp"
#include "sim/kernels/strings-inl.hpp"
#include "sim/kernels/broken_bonds-inl.hpp"
#include "sim/kernels/bonds-inl.hpp"
#include "sim/kernels/shuffles-inl.hpp"
#include "sim/kernels/forest-inl.hpp"
#include "sim/kernels/row_labels-inl.hpp"
#include "sim/kernels/column_labels-inl.hpp"
#include "sim/kernels/labels-inl.hpp"
#include "sim/kernels/colouring-inl.hpp"
#include "sim/kernels/extra_colourings-inl.hpp"
#include "sim/kernels/random_buffers-inl.hpp"
#include "sim/kernels/tile_strings-inl.hpp"
#include "sim/kernels/fronts-inl.hpp"
#include "sim/kernels/wolff-inl.hpp"
#include "sim/kernels/correlations-inl.hpp"
#include "sim/kernels/cell_counts-inl.hpp"
// clang-format on

constexpr Kernels kernels{
    .name =
        ISING_HOLES_AVX512
            ? "avx512"
            : (ISING_HOLES_AVX2 ? (ISING_HOLES_DEPOSITS ? "avx2" : "avx2-no-pdep") : "portable"),
    .random_words = random_words,
    .thin = thin,
    .thin_mixed = thin_mixed,
    .draw_bonds = draw_bonds,
    .label_clusters = label_clusters,
    .draw_extra_coins = draw_extra_coins,
    .colour_strips = colour_strips,
    .colour_strings = colour_strings,
    .copy_string_ends = copy_string_ends,
    .measure_band = measure_band,
    .count_colourings = count_colourings,
    .correlate_band = correlate_band,
    .random_below = random_below,
    .grow_cluster = grow_cluster,
    .flip_cluster = flip_cluster,
    .measure_tiles = measure_tiles,
    .correlate_tiles = correlate_tiles,
    .count_cells = count_cells,
    .steps = {count_bits, extract_bits, deposit_bits, extract_to_bytes, deposit_from_bytes<4>,
              fill_runs<4>, label_column, grow_forest, flood},
};
