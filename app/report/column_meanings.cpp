#include "app/report/column_meanings.hpp"

#include <fmt/format.h>

#include <map>

#include "analysis/quantities.hpp"

namespace ising_holes::report {
namespace {

const std::map<std::string_view, std::string_view> meanings{
    {"string_spacing", "N: columns from one string to the next"},
    {"strip_width", "m: vertical bonds across a strip"},
    {"string_length", "n: bonds in a string"},
    {"j_vertical", "J: the coupling of vertical bonds"},
    {"j_horizontal", "J': the coupling of horizontal bonds"},
    {"strips", "p: cells down the lattice"},
    {"strings", "p-bar: cells across the lattice"},
    {"smaller_strips", "Cells down the smaller of the two lattices"},
    {"smaller_strings", "Cells across the smaller of the two lattices"},
    {"spins", "V: the number of spins"},
    {"temperature", "T, with k_B = 1"},
    {"beta", "1 / T"},
    {"algorithm", "swendsen-wang or wolff"},
    {"sweeps", "Measured sweeps, of all replicas together"},
    {"status", "ok, unconverged or incomplete; only ok has errors that can be trusted"},
    {"free_energy", "f: free energy per spin, chained from beta = 0"},
    {"tau_energy", "Integrated autocorrelation time of e in sweeps; 1/2 if independent"},
    {"sweeps_needed",
     "About how many sweeps each replica needs to converge, or to reach a missed target_error"},
    {"boundary", "periodic, open-vertical, open-horizontal or open"},
    {"tau_energy_is_bound", "Whether measurements are so sparse that tau_energy is an upper bound"},
    {"improved", "Whether control variates have reduced the errors"},
    {"energy_plain", "The bare mean of e, without control variates"},
    {"specific_heat_plain", "The bare fluctuation of e, without control variates"},
    {"distance", "How many strings apart two strings of one row are"},
    {"correlation", "<u u> of two strings, with u the mean of a string's two end spins"},
    {"peak_susceptibility", "The height of that maximum"},
    {"xi_temperature", "Where the curves of xi2_over_l cross"},
    {"reliable", "False if one of the cautions applies"},
    {"formula", "Of the exact values: corrected, or as the paper prints it"},
    {"segment", "Counts the stretches of a curve between gaps in the overlap, from 0"},
    {"peak_temperature", "Where the reweighted curve has its critical maximum"},
    {"peak_specific_heat", "The height of that maximum"},
    {"quantity", "What was estimated, such as tc in answers, or tc_binder in scaling"},
    {"value", "The quantity, from simulation alone"},
    {"value_same_sizes",
     "What the same estimator gives from the exact values of the same lattices"},
    {"withheld", "Why a value of this row has no error"},
    {"kind", "spike, which grows with the size at T_c, or rounded"},
    {"temperature_low", "Where the interval starts"},
    {"temperature_high", "Where the interval ends"},
    {"mean_specific_heat", "The rise of e over the interval, divided by its width"},
    {"method", "How the value was estimated"},
    {"message", "A warning with its cure, or a caution about one estimate"}};

const std::map<std::string_view, std::string_view> suffix_meanings{
    {"_error", "The standard error of {}"},
    {"_exact", "The exact counterpart of {}"},
    {"_infinite", "The exact {} of the infinite lattice"},
    {"_pull", "({0} - {0}_exact) / {0}_error"}};

}  // namespace

std::string describe(std::string_view column) {
  for (const auto& [suffix, pattern] : suffix_meanings) {
    if (!column.ends_with(suffix)) continue;
    return fmt::format(fmt::runtime(pattern), column.substr(0, column.size() - suffix.size()));
  }
  const auto meaning = meanings.find(column);
  return std::string(meaning != meanings.end() ? meaning->second
                                               : analysis::quantity(column).description);
}

}  // namespace ising_holes::report
