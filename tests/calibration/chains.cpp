#include <memory>

#include "tests/calibration/calibrations.hpp"

namespace ising_holes::calibration {

analysis::Series run_chain(sim::ChainSpec spec, std::int64_t sweeps) {
  struct Record {
    std::vector<Measurement> measurements;
    std::vector<NamedSeries> named;
  };
  const auto record = std::make_shared<Record>();
  spec.correlations = true;
  spec.improved = true;
  sim::Chain(spec).advance(spec.thermalization + sweeps, record->measurements, record->named);
  analysis::Series series = analysis::series_of(record->measurements, record->named);
  // This copy of the pointer keeps all that the series views alive.
  series.read = [record, read = series.read](std::int64_t first, std::span<Measurement> part) {
    read(first, part);
  };
  return series;
}

analysis::Simulation simulate_point(sim::ChainSpec spec, std::int64_t sweeps, int replicas) {
  analysis::Simulation simulation;
  simulation.samples = {spec.model, spec.size, spec.beta, spec.thermalization, spec.measure_every};
  simulation.samples.set_geometry(spec.geometry());
  simulation.algorithm = name(spec.algorithm);
  simulation.temperature = 1 / spec.beta;
  for (spec.replica = 0; spec.replica < replicas; ++spec.replica) {
    simulation.samples.replicas.push_back(run_chain(spec, sweeps));
  }
  return simulation;
}

}  // namespace ising_holes::calibration
