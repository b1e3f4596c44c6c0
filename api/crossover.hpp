#pragma once

#include <optional>
#include <vector>

#include "api/call.hpp"
#include "exact/crossover.hpp"
#include "report/chart.hpp"
#include "report/table.hpp"

/// The exact peaks of the specific heat against the size of the lattice.
namespace ising_holes::api {

struct CrossoverRequest {
  std::vector<Model> models{};
  std::vector<std::int64_t> strips{};  ///< In any order.
  double aspect = 1;
  bool for_figure = false;  ///< Refuse at once what is too much for one figure.
};

/// One model's tori by rising size, and what they say together.
struct ModelCrossover {
  Model model{};
  std::vector<exact::Crossover> tori{};
  exact::CriticalPoint critical{};
  std::optional<exact::LogSlopes> slopes{};
  std::optional<exact::LogSlopes> last_slopes{};  ///< Between the two largest tori.
  exact::SpikeOnset onset{};
};

std::vector<ModelCrossover> crossovers(const CrossoverRequest& request,
                                       const ShouldStop& should_stop = {});

/// A row for each model and size, and the table `scaling`.
report::Document document_of(const std::vector<ModelCrossover>& models);
report::Figure figure_of(const std::vector<ModelCrossover>& models);

}  // namespace ising_holes::api
