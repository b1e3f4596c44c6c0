#pragma once

#include <string>
#include <vector>

#include "app/api/call.hpp"
#include "app/report/table.hpp"
#include "exact/verify/verify.hpp"

/// The checks of the exact solution against independent routes.
namespace ising_holes::api {

struct Findings {
  exact::verify::Trial trial{};
  std::vector<exact::verify::CheckResult> results{};  ///< One for each of exact::verify::checks().
  double misprint = 0;                                ///< As exact::verify::misprint_excess.
};

/// Runs every check on each model or, if there are none, on the standard models.
std::vector<Findings> verify(const std::vector<Model>& models, const ShouldStop& should_stop = {});

/// The same for trials, whose two routes may be given different models to show that checks can
/// fail.
std::vector<Findings> verify_trials(const std::vector<exact::verify::Trial>& trials,
                                    const ShouldStop& should_stop = {});

std::size_t count(const std::vector<Findings>& all, exact::verify::CheckStatus status);

/// "pass", "fail" or "skipped".
std::string status_name(exact::verify::CheckStatus status);

/// A row for each model and check, and the table `misprint`.
report::Document document_of(const std::vector<Findings>& all);

}  // namespace ising_holes::api
