#include "app/report/tables/reasons.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "analysis/comparison/advice.hpp"
#include "analysis/scaling/scaling_table.hpp"
#include "analysis/thresholds.hpp"

namespace ising_holes::report {
namespace {

using analysis::Caution;
using analysis::Reason;
using analysis::Warning;

std::string subject_of(const Warning& warning) {
  const auto& [geometry, size, algorithm] = warning.group;
  if (warning.scope == Warning::Scope::study) return "";
  if (warning.scope == Warning::Scope::lattice) return to_string(warning.group) + ": ";
  return fmt::format(
      "{} ({}{}): ", to_string(geometry), algorithm,
      size.boundary == Boundary::periodic ? "" : fmt::format(", {}", name(size.boundary)));
}

}  // namespace

std::string explain(const Caution& caution) {
  namespace threshold = analysis::threshold;
  using analysis::temperatures_text;
  const std::string& subject = caution.subject;
  const std::vector<double>& numbers = caution.numbers;
  std::vector<std::string> sizes;
  sizes.reserve(caution.sizes.size());
  for (const Size& size : caution.sizes) sizes.push_back(to_string(size));
  const char* curves = subject == "binder" ? "Binder cumulants" : "curves of xi2/L";
  const auto unconverged = [&](std::string_view cause) {
    return fmt::format("unconverged at {}, where {}.", temperatures_text(numbers), cause);
  };
  const auto no_curve = [&](std::string_view cause) {
    return fmt::format("Scaling leaves out {}, which has no curve, since {}.", sizes.at(0), cause);
  };
  const auto no_crossing = [&](std::string_view cause) {
    return fmt::format("The {} of {} and {} give no crossing, since {}.", curves, sizes.at(0),
                       sizes.at(1), cause);
  };
  const auto short_fit = [&](std::string_view data) {
    return fmt::format("With {} at only {} sizes, a fit leaves out part of the drift with size.",
                       data, sizes.size());
  };

  switch (caution.reason) {
    case Reason::none:
      break;
    case Reason::rare_bonds:
      return "that kind of bond was broken too seldom";
    case Reason::rare_magnetization:
      return "|m| made too few large changes";
    case Reason::rare_events:
      return "it rests on too few events";
    case Reason::near_zero:
      return "it cannot be told from zero";
    case Reason::divisor_near_zero:
      return "its divisor cannot be told from zero";
    case Reason::parallel_curves:
      return "the curves cross at too small an angle";
    case Reason::too_few_blocks:
      return "too few blocks of the chain have a value";
    case Reason::no_value:
      return "it has no value";
    case Reason::incomplete:
      return "its chain is incomplete";

    case Reason::missed_target:
      return fmt::format("the target_error was missed at {}.", temperatures_text(numbers));
    case Reason::frozen:
      return unconverged(subject.empty()
                             ? "the energy is frozen or nearly so"
                             : fmt::format("the {} bonds are broken too seldom", subject));
    case Reason::replicas_disagree:
      return unconverged("the replicas disagree");
    case Reason::too_short:
      return unconverged("there are too few independent samples");
    case Reason::short_thermalization:
      return fmt::format(
          "the thermalization was short at {}, so more was dropped, and the results hold.",
          temperatures_text(numbers));
    case Reason::exact_values_missing:
      return fmt::format("exact values are missing at {}: {}.", temperatures_text(numbers),
                         subject);

    case Reason::other_shape:
      return fmt::format(
          "Scaling compares lattices of one shape, so it leaves out {}, shaped unlike {}.",
          fmt::join(sizes.begin() + 1, sizes.end(), ", "), sizes.at(0));
    case Reason::few_temperatures:
      return no_curve("it has fewer than two converged temperatures");
    case Reason::little_overlap:
      return no_curve("its temperatures overlap too little");
    case Reason::equal_sizes:
      return no_crossing("their sizes are equal");
    case Reason::gap_in_curve:
      return no_crossing(fmt::format("the curve of {} has a gap from T = {:.6g} to {:.6g}",
                                     sizes.at(2), numbers.at(0), numbers.at(1)));
    case Reason::curves_without_errors:
      return no_crossing(fmt::format("they have no errors where {}", explain({caution.cause})));
    case Reason::order_unchanged:
      return no_crossing(
          "their order does not clearly change within the temperatures that both have");
    case Reason::one_crossing:
      return fmt::format("The {} cross only once, so the errors leave out the drift with size.",
                         curves);
    case Reason::crossings_without_errors:
      return fmt::format("What comes from the {} has no error, since {}.", curves,
                         explain({caution.cause}));
    case Reason::few_spikes:
      return short_fit("spikes");
    case Reason::few_curves_at_tc:
      return short_fit("c(Tc)");

    case Reason::no_critical_point:
      return fmt::format("There is no exact value to compare with: {}.", subject);
    case Reason::elongated:
      return fmt::format(
          "These lattices are too elongated for their curves to cross at Tc: their aspect is "
          "{:.3g}. Aspect 1 takes {:.3g} strings for each strip.",
          numbers.at(0), numbers.at(1));
    case Reason::aspect_for_velocity:
      return fmt::format("The velocity needs an aspect within {} of 1, not {:.3g}.",
                         threshold::velocity_aspect, numbers.at(0));
    case Reason::large_size_lost:
      return fmt::format("Without {}, the sizes that cross are too small to give Tc.", sizes.at(0));
    case Reason::small_sizes:
      return fmt::format(
          "The sizes that cross are too small to give Tc. That takes one with {} cells or more on "
          "each side, and one with {}.",
          threshold::least_larger_side, threshold::least_smaller_side);
    case Reason::unlike_aspects:
      return "The last two sizes differ in shape by enough to shift their crossing.";
    case Reason::unchecked:
      return fmt::format("The {} cannot be checked against exact values of these sizes.",
                         analysis::scaling_quantity(subject).label);
    case Reason::biased:
      return fmt::format(
          "The {} is biased on these lattices: their exact values give {:.6g}, where the infinite "
          "lattice has {:.6g}.",
          analysis::scaling_quantity(subject).label, numbers.at(0), numbers.at(1));

    case Reason::free_energy_ends:
      return fmt::format(
          "the energies at T = {:.6g} and {:.6g} overlap too little ({:.1f}%), so the free energy "
          "ends there.",
          numbers.at(0), numbers.at(1), 100 * numbers.at(2));
    case Reason::no_tc:
      return "this study does not give Tc.";
    case Reason::biased_windows:
      return fmt::format(
          "these windows do not give the amplitude: their exact energies give {:.5g}, not {:.5g}.",
          numbers.at(0), numbers.at(1));
    case Reason::scaling_unjudged:
      return fmt::format("its scaling cannot be judged: {}.", subject);
    case Reason::little_scatter:
      return "chi^2 is suspiciously small: chance alone gives so little scatter less than once in "
             "1000 studies. The error bars may be too large.";
  }
  return "";
}

std::string withheld_text(const std::vector<Reason>& reasons) {
  std::map<Reason, std::vector<std::string_view>> names;
  for (std::size_t i = 0; i < reasons.size(); ++i) {
    if (reasons[i] != Reason::none) names[reasons[i]].push_back(analysis::quantity_table()[i].name);
  }
  std::vector<std::string> parts;
  parts.reserve(names.size());
  for (const auto& [reason, own] : names)
    parts.push_back(fmt::format("{}: {}", fmt::join(own, " "), explain({reason})));
  return fmt::to_string(fmt::join(parts, "; "));
}

std::string status_of(const analysis::PointEstimates& point) {
  return point.is_ok() ? "ok" : point.reason == Reason::incomplete ? "incomplete" : "unconverged";
}

std::vector<std::string> warning_texts(const std::vector<Warning>& warnings) {
  std::vector<std::string> texts;
  for (const Warning& warning : warnings) {
    std::string& text = texts.emplace_back(subject_of(warning) + explain(warning.cause));
    for (const Caution& caution : warning.cautions) text += ' ' + explain(caution);
    if (!warning.cure.empty()) text += ' ' + warning.cure;
  }
  return texts;
}

}  // namespace ising_holes::report
