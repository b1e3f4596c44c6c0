#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/comparison/results.hpp"

namespace ising_holes::analysis {

/// The sweeps of one replica.
std::int64_t sweeps_of_each(const Point& point);

/// The spin updates of a study. Results must not depend on the machine, so this is no time.
class StudyWork {
 public:
  explicit StudyWork(const Results& results);

  /// The further spin updates beside those of the whole study so far, as the end of a sentence.
  [[nodiscard]] std::string cost_of(Group group, const std::vector<Addition>& additions) const;

 private:
  const Results& results_;
  double work_ = 0;
};

}  // namespace ising_holes::analysis
