#pragma once

#include <cstdint>
#include <vector>

#include "app/api/call.hpp"
#include "app/report/chart.hpp"
#include "app/report/table.hpp"
#include "app/study/temperature.hpp"

/// The exact correlation along a row of strings, the magnetization and the correlation lengths.
namespace ising_holes::api {

/// The greatest of the distances that are taken if none are given.
inline constexpr std::int64_t farthest_default_distance = 256;

struct CorrelationsRequest {
  std::vector<Model> models{};
  std::vector<Size> sizes{};  ///< Tori, or none for the infinite lattice.
  std::vector<double> temperatures{};
  study::Unit unit = study::Unit::absolute;
  std::vector<std::int64_t> distances{};  ///< In strings. None means 1, 2, 4, ... up to half a row.
};

/// A row for each model, size, temperature and distance, nested in that order. If the infinite
/// lattice's magnetization and lengths are out of reach, they are left empty and `warn` says why.
report::Document correlations(const CorrelationsRequest& request, const Warn& warn = {},
                              const ShouldStop& should_stop = {});

/// The correlation against distance, and the magnetization and lengths against temperature.
report::Figure correlations_figure(const CorrelationsRequest& request);

}  // namespace ising_holes::api
