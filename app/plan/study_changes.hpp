#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "analysis/study_estimates.hpp"
#include "app/study/study.hpp"

/// Changes to single points of a study, which leave all its other chains as they are.
namespace ising_holes::plan {

/// A group and a beta.
using PointName = std::pair<analysis::Group, double>;
PointName point_name(const sim::ChainSpec& spec);

struct PointChange {
  std::int64_t sweeps = 0;          ///< At least so many, for each replica.
  std::int64_t thermalization = 0;  ///< At least so many. Raising it also changes the seed.
  bool is_left_out = false;
  bool loses_target = false;

  auto operator<=>(const PointChange&) const = default;
};

/// Further temperatures of one lattice. One that the study already has gets these sweeps.
struct AddedPoints {
  analysis::Group group;
  Unit unit = Unit::tc;
  std::vector<double> values{};
  std::int64_t sweeps = 0;
  std::int64_t thermalization = 0;
  bool correlations = true;
  bool colourings = true;
};

struct StudyChanges {
  std::map<PointName, PointChange> points{};
  std::vector<AddedPoints> added{};
};

/// A scan with a changed point is split into one for each lattice and change. Its temperatures keep
/// their unit and their digits, so they name the same chains.
study::Study changed(const study::Study& study, StudyChanges changes);

}  // namespace ising_holes::plan
