#include <fmt/format.h>

#include <map>
#include <mutex>

#include "analysis/parallel.hpp"
#include "tests/calibration/calibrations.hpp"

namespace ising_holes::calibration {
namespace {

struct SizeStudy {
  const char* label;
  Model model;
  std::vector<Size> sizes;
  std::vector<double> temperatures;
  std::int64_t sweeps;
  double seeds;
};

/// An extrapolation cannot remove all of the drift with size, and its error allows for what is
/// left. That gives its pulls a small offset, and a width a little under 1.
constexpr PullLimits extrapolation_limits{
    .mean = 0.7, .least_width = 0.7, .most_width = 1.1, .least_share = 0.8};

void calibrate_study(const SizeStudy& study, double effort, Findings& findings) {
  std::map<std::string, Pulls> peaks;
  std::map<std::string, Pulls> limits;
  std::mutex mutex;
  const auto seeds = static_cast<std::size_t>(study.seeds * effort);
  analysis::parallel_for(seeds, [&](std::size_t seed) {
    std::vector<analysis::Simulation> simulations;
    for (const Size& size : study.sizes) {
      for (const double temperature : study.temperatures) {
        simulations.push_back(simulate_point({.model = study.model,
                                              .size = size,
                                              .beta = 1 / temperature,
                                              .seed = seed,
                                              .thermalization = 300},
                                             study.sweeps));
      }
    }
    const analysis::Results results = analysis::analyze(std::move(simulations));
    const std::scoped_lock lock(mutex);
    for (const analysis::Curve& curve : results.curves) {
      const analysis::ReweightedPeak peak =
          curve.specific_heat_peak().value_or(analysis::ReweightedPeak{});
      peaks["peak_temperature"].add(peak.temperature.estimate(), peak.exact_temperature);
      peaks["peak_specific_heat"].add(peak.height.estimate(), peak.exact_height);
    }
    for (const analysis::Scaling& scaling : results.scalings) {
      for (const analysis::Extrapolation& limit : scaling.extrapolations) {
        if (std::isnan(limit.exact)) continue;  // An open lattice has no universal values.
        if (limit.reason == analysis::Reason::exponents_need_tori) continue;
        // The square lattice collapses to within the noise, so only holes give a misfit an error.
        if (limit.quantity == "collapse" && study.model == Model{}) continue;
        // One that is not reliable is held against its exact value for these sizes, if it has one.
        const double target = limit.is_reliable() ? limit.exact : limit.same_sizes;
        limits[limit.quantity].add(limit.value.estimate(), target);
      }
    }
  });
  const auto label = [&](const std::string& quantity) {
    return fmt::format("{}, {}, {} seeds", quantity, study.label, seeds);
  };
  for (const auto& [name, pulls] : peaks)
    findings.push_back(pulls.finding(label(name), peak_limits));
  if (study.sizes.size() > 1 && limits.empty()) findings.push_back({label("no scaling"), false});
  for (const auto& [name, pulls] : limits) {
    findings.push_back(pulls.finding(label(name), extrapolation_limits));
  }
}

Findings calibrate_studies(const std::vector<SizeStudy>& studies, double effort) {
  Findings findings;
  for (const SizeStudy& study : studies) calibrate_study(study, effort, findings);
  return findings;
}

}  // namespace

Findings peaks(double effort) {
  const Model holes{6, 4, 4};
  return calibrate_studies(
      {{"16x16", {}, {{16, 16}}, {2.2, 2.3, 2.45}, 5000, 300},
       {"(6,4,4) 2x12", holes, {{2, 12}}, {1.55, 1.7, 1.85, 2.0}, 10'000, 200},
       {"(6,4,4) 4x24", holes, {{4, 24}}, {1.54, 1.6, 1.66, 1.73, 1.8, 1.88, 1.96}, 15'000, 60},
       {"(6,4,4) 8x48", holes, {{8, 48}}, {1.55, 1.58, 1.61, 1.64}, 15'000, 60}},
      effort);
}

Findings scaling(double effort) {
  const std::vector<double> near_tc{2.2, 2.26, 2.32, 2.4, 2.5};
  constexpr Boundary open = Boundary::open;
  return calibrate_studies({{"8, 16, 32", {}, {{8, 8}, {16, 16}, {32, 32}}, near_tc, 20'000, 60},
                            {"6, 8, 24", {}, {{6, 6}, {8, 8}, {24, 24}}, near_tc, 20'000, 60},
                            {"4, 16, 24", {}, {{4, 4}, {16, 16}, {24, 24}}, near_tc, 20'000, 60},
                            {"open 8 to 48",
                             {},
                             {{8, 8, open}, {16, 16, open}, {28, 28, open}, {48, 48, open}},
                             {1.9, 2.02, 2.1, 2.17, 2.23, 2.29, 2.35},
                             10'000,
                             30}},
                           effort);
}

}  // namespace ising_holes::calibration
