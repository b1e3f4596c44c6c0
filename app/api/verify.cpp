#include "app/api/verify.hpp"

#include <algorithm>
#include <array>

namespace ising_holes::api {

std::vector<Findings> verify(const std::vector<Model>& models, const ShouldStop& should_stop) {
  const std::vector<Model> chosen = models.empty() ? exact::verify::standard_models() : models;
  limit_rows(chosen.size(), exact::verify::checks().size());
  std::vector<exact::verify::Trial> trials(chosen.size());
  for_each_index(trials.size(), should_stop,
                 [&](std::size_t i) { trials[i] = exact::verify::trial_of(chosen[i]); });
  return verify_trials(trials, should_stop);
}

std::vector<Findings> verify_trials(const std::vector<exact::verify::Trial>& trials,
                                    const ShouldStop& should_stop) {
  const auto checks = exact::verify::checks();
  std::vector<Findings> all(trials.size());
  for_each_index(all.size(), should_stop, [&](std::size_t i) {
    all[i].trial = trials[i];
    all[i].results.resize(checks.size());
    all[i].misprint = exact::verify::misprint_excess(trials[i].first);
  });
  for_each_index(all.size() * checks.size(), should_stop, [&](std::size_t k) {
    Findings& findings = all[k / checks.size()];
    findings.results[k % checks.size()] =
        exact::verify::run(checks[k % checks.size()], findings.trial);
  });
  return all;
}

std::size_t count(const std::vector<Findings>& all, exact::verify::CheckStatus status) {
  std::size_t total = 0;
  for (const Findings& findings : all) {
    total += std::ranges::count(findings.results, status, &exact::verify::CheckResult::status);
  }
  return total;
}

std::string status_name(exact::verify::CheckStatus status) {
  return std::array{"pass", "fail", "skipped"}[static_cast<std::size_t>(status)];
}

report::Document document_of(const std::vector<Findings>& all) {
  report::Table points =
      report::model_table({"check", "compared", "difference", "tolerance", "status", "reason"});
  report::Table misprint = report::model_table({"temperature", "excess_per_site"});
  for (const auto& [trial, results, excess] : all) {
    for (std::size_t i = 0; i < results.size(); ++i) {
      const exact::verify::Check& check = exact::verify::checks()[i];
      points.rows.push_back(report::model_row(
          trial.first, {std::string(check.name), std::string(check.compared), results[i].difference,
                        check.tolerance, status_name(results[i].status), results[i].reason}));
    }
    misprint.rows.push_back(report::model_row(trial.first, {trial.tc, excess}));
  }
  return {points, {}, {{"misprint", misprint}}};
}

}  // namespace ising_holes::api
