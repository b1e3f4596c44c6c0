#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/api/exact/command.hpp"
#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::api {
namespace {

namespace verify = exact::verify;
using verify::CheckStatus;

struct Findings {
  verify::Trial trial{};
  /// One for each of verify::checks() that applies.
  std::vector<std::pair<const verify::Check*, verify::CheckResult>> results{};
  double misprint = 0;  ///< As verify::misprint_excess.
};

std::size_t count(const std::vector<Findings>& all, CheckStatus status) {
  std::size_t total = 0;
  for (const Findings& findings : all) {
    for (const auto& [check, result] : findings.results) total += result.status == status ? 1 : 0;
  }
  return total;
}

std::string status_name(CheckStatus status) {
  return std::array{"pass", "fail", "skipped"}[static_cast<std::size_t>(status)];
}

void check_columns(report::RowWriter row, const Geometry& geometry, const verify::Check& check,
                   const verify::CheckResult& result) {
  row.model(geometry).add({"check", "Its name"}, std::string(check.name));
  row.add({"compared", "What it compares"}, std::string(check.compared));
  row.add({"difference", "Between the two routes"}, result.difference);
  row.add({"tolerance", "The most that passes"}, check.tolerance);
  row.add({"status", "pass, fail or skipped"}, status_name(result.status));
  row.add({"reason", "Why it was skipped"}, result.reason);
}

void misprint_columns(report::RowWriter row, const Findings& findings) {
  row.model(findings.trial.first).add(report::column::temperature, findings.trial.tc);
  row.add({"excess_per_site", "Of the printed -f / T, at T_c"}, findings.misprint);
}

/// One row for each check, with its worst result among the models.
report::Text checks_text(const std::vector<Findings>& all) {
  report::TextRows rows{{"check", "what is compared", "difference", "tolerance", "result"}};
  for (const verify::Check& check : verify::checks()) {
    if (std::ranges::none_of(
            all, [&](const Findings& own) { return check.applies_to(own.trial.first); }))
      continue;
    verify::CheckResult worst;
    for (const Findings& findings : all) {
      for (const auto& [own, result] : findings.results) {
        if (own != &check || result.status == CheckStatus::skipped || std::isnan(worst.difference))
          continue;
        if (!(result.difference < worst.difference)) worst = result;
      }
    }
    rows.push_back(
        {std::string(check.name), std::string(check.compared),
         worst.status == CheckStatus::skipped ? "" : fmt::format("{:.1e}", worst.difference),
         fmt::format("{:.0e}", check.tolerance), status_name(worst.status)});
  }
  return rows;
}

/// A line for each check that failed or was skipped.
report::Text exceptions_text(const std::vector<Findings>& all) {
  report::Text text;
  for (const auto& [trial, results, excess] : all) {
    const std::string geometry = all.size() > 1 ? " for " + to_string(trial.first) : "";
    for (const auto& [check, result] : results) {
      const auto& [status, difference, reason] = result;
      const std::string_view name = check->name;
      if (status == CheckStatus::skipped) {
        text += report::Paragraph{fmt::format("Skipped {}{}: {}.", name, geometry, reason), 2};
      } else if (status == CheckStatus::fail) {
        text += report::Paragraph{
            fmt::format("Failed {}{}, by {:.1e}.", name, geometry, difference), 2};
      }
    }
  }
  return text;
}

report::Text misprint_text(const std::vector<Findings>& all) {
  if (all.empty()) return "";
  const Findings& largest =
      *std::ranges::max_element(all, {}, [](const Findings& f) { return std::abs(f.misprint); });
  if (largest.misprint == 0) return "The paper's misprinted prefactor does no harm when J' = J.\n";
  return report::Paragraph{
      fmt::format("The paper's misprinted prefactor changes -f/T per site at Tc by {:+.6g}{}.",
                  largest.misprint, all.size() > 1 ? ", in the worst case" : "")};
}

std::string summary_text(const std::vector<Findings>& all) {
  const std::size_t failed = count(all, CheckStatus::fail),
                    skipped = count(all, CheckStatus::skipped);
  return fmt::format("{} passed, {} failed{}.\n",
                     report::count_text(count(all, CheckStatus::pass), "check"),
                     failed == 0 ? "none" : std::to_string(failed),
                     skipped == 0 ? "" : fmt::format(", {} skipped", skipped));
}

Reply verify_models(const Arguments& arguments, const Call& call) {
  const std::vector<Geometry> geometries =
      has_model(arguments) ? geometries_of(arguments) : verify::standard_models();
  limit_rows({geometries.size(), verify::checks().size()});
  std::vector<verify::Trial> trials(geometries.size());
  analysis::parallel_for(trials.size(),
                         [&](std::size_t i) { trials[i] = verify::trial_of(geometries[i]); });
  return verify_trials(trials, call);
}

}  // namespace

Reply verify_trials(const std::vector<verify::Trial>& trials, const Call& call) {
  std::vector<Findings> all(trials.size());
  std::vector<std::pair<Findings*, std::size_t>> tasks;
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].trial = trials[i];
    for (const verify::Check& check : verify::checks()) {
      if (!check.applies_to(trials[i].first)) continue;
      tasks.emplace_back(&all[i], all[i].results.size());
      all[i].results.emplace_back().first = &check;
    }
  }
  Steps steps(call, all.size() + tasks.size());
  steps.take(all.size(), [&](std::size_t i) {
    if (!trials[i].first.pattern()) all[i].misprint = verify::misprint_excess(trials[i].first);
  });
  steps.take(tasks.size(), [&](std::size_t k) {
    auto& [check, result] = tasks[k].first->results[tasks[k].second];
    result = verify::run(*check, tasks[k].first->trial);
  });

  report::TableOf points(check_columns);
  std::vector<Findings> of_strips;
  for (const Findings& findings : all) {
    for (const auto& [check, result] : findings.results)
      points.add(findings.trial.first, *check, result);
    if (!findings.trial.first.pattern()) of_strips.push_back(findings);
  }
  Reply reply{.failed = count(all, CheckStatus::fail) > 0};
  reply.document.points = std::move(points);
  reply.document.tables.emplace_back("misprint", table_of(misprint_columns, of_strips));
  const std::string subject = all.size() == 1 ? to_string(all[0].trial.first)
                                              : fmt::format("The worst of {} models", all.size());
  reply.text = subject + "\n\n" + checks_text(all) + "\n" + exceptions_text(all) +
               misprint_text(of_strips) + summary_text(all);
  return reply;
}

ExactCommand verify_command() {
  return {"verify",
          "Hold each step of the derivation against an independent one",
          R"(  ising-holes verify
  ising-holes verify -N 3 -m 2 -n 3 --j-horizontal 0.5
  ising-holes verify --cell honeycomb,lieb
  ising-holes verify -N 1,2,3,4 -m 2 -n 1,5 --format csv)",
          model_options(),
          verify_models,
          false};
}

}  // namespace ising_holes::api
