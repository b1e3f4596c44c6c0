#include "app/api/study.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "app/run/abridged.hpp"
#include "app/run/cost.hpp"
#include "app/run/machine.hpp"
#include "app/run/stored_chains.hpp"
#include "app/store/results_folder.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

using run::abridged;

std::string scan_text(const study::Scan& scan) {
  const auto model_text = [&](const Geometry& geometry) {
    const auto size_text = [](const Size& size) { return to_string(size); };
    return fmt::format("{} at {}", to_string(geometry),
                       abridged(study::sizes_of(scan, geometry), 5, ", ", size_text));
  };
  std::string text = "  " + abridged(scan.geometries, 4, "\n  ", model_text);
  if (scan.boundaries != std::vector{Boundary::periodic}) {
    const auto boundary_text = [](Boundary boundary) { return name(boundary); };
    text += fmt::format(" ({})", abridged(scan.boundaries, boundaries.size(), ", ", boundary_text));
  }
  const std::size_t count = scan.temperatures.size();
  const auto value_text = [](double value) { return fmt::format("{:.8g}", value); };
  text += fmt::format(":{}{} = {}", count > 2 ? "\n    " : " ",
                      std::array{"T", "T/Tc", "beta", "x"}[static_cast<std::size_t>(scan.unit)],
                      abridged(scan.temperatures, 6, ", ", value_text));
  return count > 6 ? text + fmt::format(" ({} temperatures)", count) : text;
}

}  // namespace

study::Study read_study(const StudySource& source, const Warn& warn) {
  const std::string text = source.text ? *source.text : store::read_study_file(source.file);
  return study::parse_study(text, source.file.empty() ? "study" : source.file.string(),
                            source.overrides, warn);
}

study::Table read_keys(const Path& file, const Warn& warn) {
  return study::read_keys(store::read_study_file(file), file.string(), warn);
}

Path default_folder(const Path& file) {
  // The stem of "...toml" would lead out of results/.
  const Path stem = file.stem();
  return Path("results") / (stem == "." || stem == ".." ? file.filename() : stem);
}

sim::ChainSpec only_chain_of(const study::Study& study) {
  const std::vector<study::PlannedChain> chains = study::chains_of(study);
  if (chains.size() != 1)
    throw InputError("a chain has one size, boundary, temperature and algorithm, and no lists");
  run::require_memory(chains, run::memory_available());
  return chains[0].spec;
}

void require_new_file(const Path& file) {
  if (store::is_present(file)) {
    throw InputError(
        fmt::format("{} already exists and is left as it is; give another name", file.string()));
  }
}

void write_new_study(const Path& file, std::string_view text) {
  require_new_file(file);
  if (file.has_parent_path()) store::make_folder(file.parent_path());
  const store::Descriptor descriptor(file, O_WRONLY | O_CREAT | O_EXCL);
  try {
    descriptor.write(text);
  } catch (const FileError&) {
    store::try_to_remove(file);
    throw;
  }
}

Workload stored_workload(const Path& folder, const Warn& warn) {
  Workload workload{store::stored_study(folder), folder};
  workload.chains = study::chains_of(workload.study);
  workload.read_progress();
  run::mention_other_chains(workload.study, folder, warn);
  return workload;
}

std::string describe(const study::Study& study) {
  return abridged(study.scans, 6, "\n", scan_text) + '\n';
}

}  // namespace ising_holes::api
