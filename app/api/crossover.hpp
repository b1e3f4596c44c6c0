#pragma once

#include <optional>
#include <vector>

#include "app/api/call.hpp"
#include "app/report/chart.hpp"
#include "app/report/table.hpp"
#include "exact/crossover.hpp"

/// The exact peaks of the specific heat against the size of the lattice.
namespace ising_holes::api {

struct CrossoverRequest {
  std::vector<Model> models{};
  std::vector<std::int64_t> strips{};  ///< In any order.
  double aspect = 1;
  bool for_figure = false;             ///< Refuse at once what is too much for one figure.
  std::vector<Boundary> boundaries{};  ///< Each model is taken with each. None means periodic.
};

/// One model's lattices with one boundary, by rising size, and what they say together.
struct ModelCrossover {
  Model model{};
  std::vector<exact::Crossover> tori{};
  exact::CriticalPoint critical{};
  std::vector<exact::NamedPeaks> named{};  ///< One for each of the tori.
  /// The slope of the peak is that of the spikes alone. A slope that needs more sizes is NaN.
  exact::LogSlopes slopes{};
  exact::LogSlopes last_slopes{};  ///< Between the two largest tori.
  /// With open sides it is sought only up to the largest of the lattices.
  exact::SpikeOnset onset{};
  Boundary boundary = Boundary::periodic;
};

std::vector<ModelCrossover> crossovers(const CrossoverRequest& request,
                                       const ShouldStop& should_stop = {});

/// About how many seconds of one core crossovers() takes. Throws what that would throw at once.
double crossover_seconds(const CrossoverRequest& request);

/// A row for each model, boundary and size, and the table `scaling`.
report::Document document_of(const std::vector<ModelCrossover>& models);
report::Figure figure_of(const std::vector<ModelCrossover>& models);

}  // namespace ising_holes::api
