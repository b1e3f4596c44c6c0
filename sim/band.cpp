#include "sim/band.hpp"

#include <algorithm>

#include "model/error.hpp"
#include "sim/observation.hpp"

namespace ising_holes::sim {
namespace {

/// With this many sites, neither the labels nor the nodes of Seams reach the highest bit of a
/// Label, which Seams uses as a mark.
constexpr std::int64_t most_band_sites = std::int64_t{1} << 30;

std::int64_t first_row_of(const Lattice& lattice, std::int64_t band) {
  const std::int64_t rows = lattice.stacked_rows();
  const std::int64_t bands = band_count(lattice);
  return band * (rows / bands) + std::min(band, rows % bands);
}

/// A run takes a label only if it has no bond up. Unless it is in the first row or at the side of a
/// word, it also has a bond down, to a site that then takes none. So a column of sites has a label
/// in at most every other row, and the two at a word's sides in every row. Vectors overrun by up
/// to 64.
std::int64_t most_labels(const Lattice& lattice, std::int64_t rows) {
  return lattice.width * (rows / 2 + 1) + rows * words_for(lattice.width) + 64;
}

}  // namespace

std::int64_t band_count(const Lattice& lattice) {
  if (lattice.width > most_band_sites) {
    throw InputError("Swendsen-Wang needs a lattice of at most 2^30 columns");
  }
  const std::int64_t rows = lattice.stacked_rows();
  const std::int64_t to_fit = divide_up(rows, std::min(band_rows, most_band_sites / lattice.width));
  // A wide lattice of few rows would be a single band, and so have a single thread. It is therefore
  // cut into up to 8 bands, each of at least 32 rows and 2^18 sites. Thinner bands would waste
  // labels, since every run of a first row takes one, and 2^18 is twice the least work that is
  // worth a thread. Each band has its own stream, so changing any of these numbers changes the
  // chain of a seed.
  const std::int64_t to_share = std::min({rows / 32, lattice.held_sites() >> 18, std::int64_t{8}});
  return std::max(to_fit, to_share);
}

int plane_count(const ChainSpec& spec) { return spec.has_colourings() ? colour_planes : 1; }

Strings::Strings(const Lattice& lattice, std::int64_t first_row, std::int64_t rows, int planes)
    : first_strip(first_row / lattice.strip_rows),
      strips(lattice.string_rows == 0
                 ? 0
                 : std::min((first_row + rows) / lattice.strip_rows, lattice.strips_with_strings) -
                       first_strip),
      length(lattice.string_rows + 1),
      words(words_for(strips * lattice.strings)),
      last_word(all_bits >> (64 * words - strips * lattice.strings)),
      plane_words(words == 0 ? 0 : (length + 1) * words + block_words),
      spins(planes * plane_words, all_bits),
      open(whole_blocks(length * words)),
      coins(whole_blocks((length - 1) * words)),
      tied(words) {
  for (std::int64_t index = 0; words > 0 && index <= length; ++index)
    row(index)[words - 1] = last_word;
}

void Strings::save(const Lattice& lattice, Word* all_spins) const {
  for (std::int64_t strip = 0; strip < strips; ++strip) {
    for (std::int64_t row = 1; row < length; ++row) {
      copy_bits(&spins[row * words], strip * lattice.strings, all_spins,
                lattice.string_site(first_strip + strip, row - 1), lattice.strings);
    }
  }
}

void Strings::restore(const Lattice& lattice, const Word* all_spins) {
  std::ranges::fill(spins, 0);
  for (std::int64_t strip = 0; strip < strips; ++strip) {
    for (std::int64_t row = 1; row < length; ++row) {
      copy_bits(all_spins, lattice.string_site(first_strip + strip, row - 1), &spins[row * words],
                strip * lattice.strings, lattice.strings);
    }
  }
}

Band::Band(const ChainSpec& spec, const Lattice& lattice, std::int64_t index)
    : first_row(first_row_of(lattice, index)),
      rows(first_row_of(lattice, index + 1) - first_row),
      words(rows * words_for(lattice.width)),
      right(make_buffer<Word>(whole_blocks(words) + block_words)),
      down(make_buffer<Word>(whole_blocks(words))),
      coins(make_buffer<Word>(whole_blocks(words) + block_words)),
      fresh(make_buffer<Word>(whole_blocks(words))),
      parent(make_buffer<Label>(most_labels(lattice, rows))),
      label_spin(make_buffer<std::uint8_t>(most_labels(lattice, rows))),
      edges(make_buffer<ColumnEdges>(words_for(lattice.width))),
      strings(lattice, first_row, rows, plane_count(spec)),
      stream(spec, index) {
  // Bonds are drawn in whole blocks, so the rest of the last one must hold none. Plaquettes are
  // counted with one more word, and join_columns loads whole vectors, past the last row.
  for (Word* array : {right.get(), coins.get()})
    std::fill(array + words, array + whole_blocks(words) + block_words, 0);
  for (Word* array : {down.get(), fresh.get()})
    std::fill(array + words, array + whole_blocks(words), 0);
}

std::int64_t band_bytes(const Lattice& lattice, int planes) {
  constexpr std::int64_t overhead = 3072;  // The band itself, padding and the allocator's records.
  const std::int64_t bands = band_count(lattice);
  const std::int64_t rows = divide_up(lattice.stacked_rows(), bands);
  const std::int64_t each =
      words_for(lattice.width) * (32 * rows + std::int64_t{sizeof(ColumnEdges)}) +
      5 * most_labels(lattice, rows) + overhead;
  const std::int64_t string_words =
      lattice.strips * lattice.strings / 64 + std::min(bands, lattice.strips);
  return bands * each + (lattice.string_rows > 0
                             ? (16 + 8 * planes) * (lattice.string_rows + 2) * string_words
                             : 0);
}

}  // namespace ising_holes::sim
