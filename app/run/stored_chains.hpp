#pragma once

#include <memory>
#include <vector>

#include "analysis/comparison/results.hpp"
#include "app/store/chain_store.hpp"
#include "app/study/study_file.hpp"

/// Opens the chains of a results folder for the analysis. Nothing here writes, so it is safe beside
/// a running study.
namespace ising_holes::run {

struct StoredChain {
  double temperature = 0;
  std::shared_ptr<store::ChainStore> store{};
  std::int64_t measurements = 0;  ///< The most that the analysis is to use.
  bool complete = false;
  std::optional<double> target_error{};

  /// Its spec with the `correlations` and `improved` that it was begun with.
  [[nodiscard]] sim::ChainSpec as_begun() const;
  [[nodiscard]] bool belongs_to(const analysis::Point& point) const;
};

/// The study's chains, verified, with the replicas of a point side by side. One that is stored
/// further than the study asks is cut to that length.
std::vector<StoredChain> open_chains(const study::Study& study, const store::Path& folder);

/// Every stored chain, at its full length and with all its series, whichever of the folder's
/// `studies` ran last. Chains that differ in seed or generator become replicas of one point, which
/// is complete if any of them has been finished. Chains with different measure_every cannot, so a
/// point keeps those that give c the least error. Of one seed's chains with different
/// thermalization, it keeps the longest. `warn` is told of both. If nothing is stored yet, these
/// are the empty chains of the first study.
std::vector<StoredChain> open_all_chains(const std::vector<study::Study>& studies,
                                         const store::Path& folder, const study::Warn& warn);

/// Warns of the stored chains that are not the study's, and of how they differ from its own.
void mention_other_chains(const study::Study& study, const store::Path& folder,
                          const study::Warn& warn);

/// `before_reading` is as for series_of.
analysis::Results analyze_chains(const std::vector<StoredChain>& chains, exact::Formula formula,
                                 const std::function<void()>& before_reading);

}  // namespace ising_holes::run
