#include "exact/verify/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/parallel.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "report/text.hpp"

namespace ising_holes::cli {
namespace {

namespace verify = exact::verify;
using verify::Status;

constexpr const char* examples = R"(  ising-holes verify
  ising-holes verify -N 3 -m 2 -n 3 --j-horizontal 0.5
  ising-holes verify -N 1,2,3,4 -m 2 -n 1,5 --format csv)";

struct Findings {
  verify::Trial trial;
  std::vector<verify::Result> results;  ///< One for each check.
  double misprint = 0;
};

std::vector<Findings> examine(const std::vector<Model>& models) {
  const std::size_t checks = verify::checks().size();
  limit_rows(models.size(), checks);
  std::vector<Findings> all(models.size());
  analysis::parallel_for(models.size(), [&](std::size_t i) {
    all[i] = {verify::trial_of(models[i]), std::vector<verify::Result>(checks),
              verify::misprint_excess(models[i])};
  });
  analysis::parallel_for(models.size() * checks, [&](std::size_t i) {
    Findings& findings = all[i / checks];
    findings.results[i % checks] = verify::run(verify::checks()[i % checks], findings.trial);
  });
  return all;
}

std::size_t count(const std::vector<Findings>& all, Status status) {
  std::size_t total = 0;
  for (const Findings& findings : all) {
    total += std::ranges::count(findings.results, status, &verify::Result::status);
  }
  return total;
}

std::string status_name(Status status) {
  return std::array{"pass", "fail", "skipped"}[static_cast<std::size_t>(status)];
}

report::Document document_of(const std::vector<Findings>& all) {
  report::Table points =
      report::model_table({"check", "compared", "difference", "tolerance", "status", "reason"});
  report::Table misprint = report::model_table({"temperature", "excess_per_site"});
  for (const auto& [trial, results, excess] : all) {
    for (std::size_t i = 0; i < results.size(); ++i) {
      const verify::Check& check = verify::checks()[i];
      points.rows.push_back(report::model_row(
          trial.first, {std::string(check.name), std::string(check.compared), results[i].difference,
                        check.tolerance, status_name(results[i].status), results[i].reason}));
    }
    misprint.rows.push_back(report::model_row(trial.first, {trial.tc, excess}));
  }
  return {points, {}, {{"misprint", misprint}}};
}

/// One row for each check, with its worst result among the models.
std::string table_text(const std::vector<Findings>& all) {
  report::TextRows rows{{"check", "what is compared", "difference", "tolerance", "result"}};
  for (std::size_t i = 0; i < verify::checks().size(); ++i) {
    const verify::Check& check = verify::checks()[i];
    verify::Result worst;
    for (const Findings& findings : all) {
      const verify::Result& result = findings.results[i];
      if (result.status == Status::skipped || std::isnan(worst.difference)) continue;
      if (!(result.difference < worst.difference)) worst = result;
    }
    rows.push_back({std::string(check.name), std::string(check.compared),
                    worst.status == Status::skipped ? "" : fmt::format("{:.1e}", worst.difference),
                    fmt::format("{:.0e}", check.tolerance), status_name(worst.status)});
  }
  return report::align(rows);
}

/// A line for each check that failed or was skipped.
std::string exceptions_text(const std::vector<Findings>& all) {
  std::string text;
  for (const auto& [trial, results, excess] : all) {
    const std::string model = all.size() > 1 ? " for " + to_string(trial.first) : "";
    for (std::size_t i = 0; i < results.size(); ++i) {
      const auto& [status, difference, reason] = results[i];
      const std::string_view name = verify::checks()[i].name;
      if (status == Status::skipped) {
        text += report::wrap(fmt::format("Skipped {}{}: {}.", name, model, reason), 2);
      } else if (status == Status::fail) {
        text += report::wrap(fmt::format("Failed {}{}, by {:.1e}.", name, model, difference), 2);
      }
    }
  }
  return text;
}

std::string misprint_text(const std::vector<Findings>& all) {
  const Findings& largest =
      *std::ranges::max_element(all, {}, [](const Findings& f) { return std::abs(f.misprint); });
  if (largest.misprint == 0) return "The paper's misprinted prefactor does no harm when J' = J.\n";
  return report::wrap(
      fmt::format("The paper's misprinted prefactor changes -f/T per site at Tc by {:+.6g}{}.",
                  largest.misprint, all.size() > 1 ? ", in the worst case" : ""));
}

std::string summary_text(const std::vector<Findings>& all) {
  const std::size_t failed = count(all, Status::fail), skipped = count(all, Status::skipped);
  return fmt::format("{} passed, {} failed{}.\n",
                     report::count_text(count(all, Status::pass), "check"),
                     failed == 0 ? "none" : std::to_string(failed),
                     skipped == 0 ? "" : fmt::format(", {} skipped", skipped));
}

int run_verify(const Arguments& arguments) {
  std::vector<Model> models = read_models(arguments);
  if (models.empty()) models = verify::spread();
  const Format format = read_format(arguments);
  apply_threads(arguments);

  const std::vector<Findings> all = examine(models);
  if (format == Format::table) {
    const std::string subject =
        all.size() == 1 ? to_string(models[0]) : fmt::format("The worst of {} models", all.size());
    print(fmt::format("{}\n\n{}\n{}{}{}", subject, table_text(all), exceptions_text(all),
                      misprint_text(all), summary_text(all)));
  } else {
    print(document_of(all), format);
  }
  return count(all, Status::fail) == 0 ? exit_code::done : exit_code::disagreement;
}

}  // namespace

Command verify_command() {
  return {"verify", "Hold each step of the derivation against an independent one",
          model_options(Option::optional) + format_option() + threads_option(), examples,
          run_verify};
}

}  // namespace ising_holes::cli
