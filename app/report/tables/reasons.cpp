#include "app/report/tables/reasons.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "analysis/comparison/answers.hpp"
#include "analysis/scaling/scaling_table.hpp"
#include "analysis/thresholds.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::report {
namespace {

using analysis::Caution;
using analysis::Reason;
using analysis::Warning;

/// "T = 1.2, 1.3", or "7 temperatures from 1.2 to 1.8".
std::string temperatures_text(const std::vector<double>& temperatures) {
  if (temperatures.size() <= 3) return fmt::format("T = {:.6g}", fmt::join(temperatures, ", "));
  return fmt::format("{} temperatures from {:.6g} to {:.6g}", temperatures.size(),
                     temperatures.front(), temperatures.back());
}

std::vector<std::string> names_of(const std::vector<Size>& sizes) {
  std::vector<std::string> names;
  names.reserve(sizes.size());
  for (const Size& size : sizes) names.push_back(to_string(size));
  return names;
}

/// "4x12 (aspect 2.54)", for each size.
std::vector<std::string> with_aspects(std::vector<std::string> sizes,
                                      std::span<const double> aspects) {
  for (std::size_t i = 0; i < std::min(sizes.size(), aspects.size()); ++i)
    sizes[i] += fmt::format(" (aspect {:.3g})", aspects[i]);
  return sizes;
}

std::string cure_text(const Warning& warning) {
  using Kind = analysis::Cure::Kind;
  const auto& [kind, sweeps, temperatures, sizes] = warning.cure;
  switch (kind) {
    case Kind::none:
      break;
    case Kind::sweeps: {
      const std::string longer = fmt::format("It needs about {} sweeps there", sweeps);
      if (temperatures.empty()) return longer + '.';
      const char* remedy = warning.cause.reason == Reason::missed_target
                               ? "do without the target"
                               : "leave that out, or take a larger lattice";
      return sweeps == 0 ? fmt::format("No practical number of sweeps would do, so {}.", remedy)
                         : fmt::format("{}. No practical number would do at {}, so {}.", longer,
                                       temperatures_text(temperatures), remedy);
    }
    case Kind::thermalization:
      return fmt::format("A thermalization of {} sweeps would do.", sweeps);
    case Kind::temperatures:
      return fmt::format("Add {}.", temperatures_text(temperatures));
    case Kind::crossings:
      return fmt::format("Run the tori {} at close temperatures about Tc.",
                         listed(names_of(sizes)));
    case Kind::windows:
      return fmt::format("Take windows about Tc on the tori {} instead.", listed(names_of(sizes)));
    case Kind::points:
      return "More sweeps there cure this too.";
    case Kind::out_of_reach:
      return "No practical study of this model would give it.";
  }
  return "";
}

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
  const std::string& subject = caution.subject;
  const std::vector<double>& numbers = caution.numbers;
  const std::vector<std::string> sizes = names_of(caution.sizes);
  const char* curves = subject == "binder" ? "Binder cumulants" : "curves of xi2/L";
  const char* map_causes =
      "since `maps` was turned on late, or the study asks for fewer sweeps than are stored";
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
  const auto points_of_size = [&] {
    return count_text(static_cast<std::size_t>(numbers.at(0)), "point") + " of " + sizes.at(0);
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

    case Reason::exact_values_slow:
      return fmt::format(
          "exact values are left out at {}, since they would take much longer than the simulation "
          "did. A longer study gets more of them, and `exact` takes up to a minute for each.",
          temperatures_text(numbers));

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
    case Reason::sheared:
      return fmt::format(
          "The cell has the skew {:.3g}, so its tori act as sheared ones and have no universal "
          "values. Tc by a fixed xi2/L and the velocity are left out.",
          numbers.at(0));
    case Reason::too_sheared:
      return fmt::format(
          "The cell has the skew {:.3g}, and crossings are calibrated only up to {} either way.",
          numbers.at(0), threshold::most_skew);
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
      return "The sizes that cross differ in shape by enough to shift their crossings.";
    case Reason::small_open_sizes:
      return fmt::format(
          "With an open edge, Tc takes three sizes with {} cells or more on each side.",
          threshold::least_smaller_side);
    case Reason::exponents_need_tori:
      return "Exponents need tori: with an open edge they drift with size by more than their "
             "errors.";
    case Reason::unchecked:
      return fmt::format("The {} cannot be checked against exact values of these sizes.",
                         analysis::scaling_quantity(subject).label);
    case Reason::biased:
      return fmt::format(
          "The {} is biased on these lattices: their exact values give {:.6g}, where the infinite "
          "lattice has {:.6g}.",
          analysis::scaling_quantity(subject).label, numbers.at(0), numbers.at(1));
    case Reason::windows_need_tori:
      return "Windows need tori, since an open edge shifts their slope.";
    case Reason::windows_lost:
      return fmt::format("The fit leaves out the window{} of {}, where a point is not converged.",
                         sizes.size() > 1 ? "s" : "", listed(sizes));
    case Reason::limit_without_error:
      return fmt::format("The estimate of {} has no error, since {}.",
                         analysis::scaling_quantity(subject).label, explain({caution.cause}));

    case Reason::unmatched_peak:
      return fmt::format(
          "The maximum of {} at T = {:.4g} has no exact maximum that is known to match it.",
          sizes.at(0), numbers.at(0));
    case Reason::split_peak:
      return fmt::format(
          "Noise splits the rounded peak of {} into several maxima, which more sweeps would join.",
          sizes.at(0));
    case Reason::peak_needs_torus:
      return "The rounded peak of the infinite lattice needs a torus, since an open edge shifts "
             "it.";
    case Reason::no_rounded_peak:
      return fmt::format("The infinite lattice has no rounded peak to match that of {}.",
                         sizes.at(0));
    case Reason::small_for_rounded_peak:
      return fmt::format(
          "{} is too small for errors this fine: its exact rounded peak is {:.5g} at T = {:.5g}, "
          "and that of the infinite lattice {:.5g} at T = {:.5g}.",
          sizes.at(0), numbers.at(0), numbers.at(1), numbers.at(2), numbers.at(3));

    case Reason::tc_out_of_range:
      return fmt::format(
          "The temperatures of {}, from {:.6g} to {:.6g}, do not enclose Tc = {:.6g}.", sizes.at(0),
          numbers.at(0), numbers.at(1), numbers.at(2));
    case Reason::coarse_at_tc:
      return fmt::format(
          "The temperatures of {} are too far apart at Tc: {:.6g} and {:.6g} overlap too little.",
          sizes.at(0), numbers.at(0), numbers.at(1));
    case Reason::unconverged_at_tc:
      return fmt::format("{} has no curve at Tc, since its points there are not converged.",
                         sizes.at(0));

    case Reason::free_energy_ends:
      return fmt::format(
          "the energies at T = {:.6g} and {:.6g} overlap too little ({:.1f}%), so the free energy "
          "ends there.",
          numbers.at(0), numbers.at(1), 100 * numbers.at(2));
    case Reason::no_tc:
      return "this study does not give Tc.";
    case Reason::no_amplitude:
      return "these windows do not give the amplitude.";
    case Reason::little_scatter:
      return "chi^2 is suspiciously small: chance alone gives so little scatter less than once in "
             "1000 studies. The error bars may be too large.";

    case Reason::collapse_needs_tc:
      return fmt::format("The collapse leaves out this model, since it needs an exact Tc: {}.",
                         subject);
    case Reason::collapse_needs_tori:
      return fmt::format(
          "The collapse leaves out {}, since its universal curves are those of tori.",
          listed(sizes));
    case Reason::collapse_is_sheared:
      return fmt::format(
          "The collapse leaves out this cell, since with the skew {:.3g} its tori act as sheared "
          "ones.",
          numbers.at(0));
    case Reason::collapse_of_one_aspect:
      return fmt::format(
          "The figure of the collapse is for the aspect {:.3g}, so it leaves out {}.",
          numbers.at(0), listed(with_aspects(sizes, std::span(numbers).subspan(1))));
    case Reason::collapse_far_from_tc:
      return fmt::format("The collapse reaches only to |x| = {:.3g}, so it leaves out {}.",
                         numbers.at(1), points_of_size());
    case Reason::collapse_unconverged:
      return fmt::format(
          "The figure of the collapse needs complete and converged chains, so it leaves out {}.",
          points_of_size());
    case Reason::collapse_needs_exact:
      return fmt::format("The figure of the collapse needs exact values, so it leaves out {}.",
                         points_of_size());
    case Reason::collapse_of_one_point:
      return "The collapse has no figure, since that takes two points of about one aspect.";

    case Reason::unconverged_map:
      return "its point is not converged";
    case Reason::slow_in_map:
      return "it changes too slowly for a chain of this length";
    case Reason::short_map:
      if (numbers.empty()) return "its map has too few blocks of sweeps";
      return fmt::format("the maps at {} have too few blocks of sweeps for errors, {}.",
                         temperatures_text(numbers), map_causes);
    case Reason::partial_map:
      return fmt::format(
          "the maps at {} rest on only a part of the sweeps, {}. See `sweeps` in maps.csv.",
          temperatures_text(numbers), map_causes);
    case Reason::exact_map_missing:
      return fmt::format("exact maps are missing at {}: {}.", temperatures_text(numbers), subject);
  }
  return "";
}

std::string withheld_text(const std::vector<Reason>& reasons) {
  NamedReasons named;
  for (const Reason reason : reasons)
    named.emplace_back(analysis::quantity_table()[named.size()].name, reason);
  return withheld_text(named);
}

std::string withheld_text(const NamedReasons& reasons) {
  std::map<Reason, std::vector<std::string_view>> names;
  for (const auto& [name, reason] : reasons) {
    if (reason != Reason::none) names[reason].push_back(name);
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
    if (warning.cure.kind != analysis::Cure::Kind::none) text += ' ' + cure_text(warning);
  }
  return texts;
}

std::vector<WithheldText> withheld_texts(const analysis::Results& results) {
  std::vector<WithheldText> texts;
  const auto model_of = [](const analysis::WithheldAnswer& own) { return own.group.geometry; };
  for (const auto all : analysis::split_by(std::span(results.withheld), model_of)) {
    for (const analysis::WithheldAnswer& first : all) {
      if (&*std::ranges::find(all, first.cause, &analysis::WithheldAnswer::cause) != &first)
        continue;
      std::vector<std::string> labels;
      for (const analysis::WithheldAnswer& other : all) {
        if (other.cause == first.cause) labels.emplace_back(analysis::answer_label(other.quantity));
      }
      texts.push_back({first.group, fmt::format("No answer is given for {}. {}", listed(labels),
                                                explain(first.cause))});
    }
  }
  for (const Warning& caution : results.cautions) {
    texts.push_back({caution.group, fmt::format("On {} ({}), {}", to_string(caution.group.size),
                                                caution.group.algorithm, explain(caution.cause))});
  }
  return texts;
}

std::vector<WithheldText> collapse_cautions(const analysis::Results& results) {
  std::vector<WithheldText> texts;
  texts.reserve(results.collapse.left_out.size());
  for (const auto& [group, cause] : results.collapse.left_out)
    texts.push_back({group, explain(cause)});
  return texts;
}

std::string work_text(double more_updates, double updates_so_far) {
  const double ratio = more_updates / updates_so_far;
  if (more_updates == 0) return "no further sweeps";
  return fmt::format("{:.2g} more spin updates, {}", more_updates,
                     ratio < 1
                         ? fmt::format("or {:.0f}% of those so far", std::ceil(100 * ratio))
                         : fmt::format("or {:.{}f} times those so far", ratio, ratio < 10 ? 1 : 0));
}

}  // namespace ising_holes::report
