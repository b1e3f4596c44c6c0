#pragma once

#include "sim/bits.hpp"

/// Arithmetic on all the runs of a word at once. Bit i of `links` joins site i to site i + 1, and
/// bit 63 is clear. A run is a longest stretch of joined sites.
namespace ising_holes::sim {

constexpr Word run_starts(Word links) { return ~(links << 1); }
constexpr Word run_ends(Word links) { return ~links; }

/// The last site of each run that holds a mark. A run's links are a block of ones, so adding any
/// part of them carries into its last site, and no further.
constexpr Word ends_of_marked_runs(Word links, Word marks) {
  return ((links + (links & marks)) | marks) & run_ends(links);
}

/// In each run the first mark, or the last site if it has none. Subtracting the run's start borrows
/// from its lowest set bit, which is the only one to turn to zero.
constexpr Word first_mark_or_end(Word links, Word marks) {
  const Word stops = marks | run_ends(links);
  return stops & ~(stops - run_starts(links));
}

/// Each mark, with the sites after it in its run: those that its carry runs through.
constexpr Word fill_to_run_ends(Word links, Word marks) {
  return ((links + (links & marks)) ^ links) | marks;
}

/// Of the bonds between two rows, those left after dropping each that joins the same two runs as
/// the one before it. Such bonds share a run of the links that both rows have.
constexpr Word without_loops(Word upper_links, Word lower_links, Word bonds) {
  return bonds & first_mark_or_end(upper_links & lower_links, bonds);
}

/// Links that may be added to a row without changing any cluster. Two neighbours are joined anyway
/// if the two sites below them are linked and each neighbour is joined to the site below it, by its
/// own bond or by one nearby along the links that both rows have.
constexpr Word implied_links(Word upper_links, Word lower_links, Word bonds) {
  const Word common = upper_links & lower_links;
  Word joined = fill_to_run_ends(common, bonds);
  joined |= joined >> 1 & common;
  return lower_links & joined & joined >> 1;
}

}  // namespace ising_holes::sim
