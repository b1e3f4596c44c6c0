#include "app/api/study.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/run/cost.hpp"
#include "app/run/machine.hpp"
#include "app/run/stored_chains.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

/// All of a short list, or the ends of a long one.
template <class Item, class Text>
std::string abridged(const std::vector<Item>& items, std::size_t most, const char* separator,
                     Text text_of) {
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items.size() <= most || i + 2 < most || i + 1 == items.size())
      texts.push_back(text_of(items[i]));
    if (items.size() > most && i + 2 == most) texts.emplace_back("...");
  }
  return fmt::to_string(fmt::join(texts, separator));
}

std::string scan_text(const study::Scan& scan) {
  const auto model_text = [&](const Geometry& geometry) {
    const auto size_text = [](const Size& size) { return to_string(size); };
    return fmt::format("{} at {}", to_string(geometry),
                       abridged(study::sizes_of(scan, geometry), 5, ", ", size_text));
  };
  std::string text = "  " + abridged(scan.geometries, 4, "\n  ", model_text);
  if (scan.boundaries != std::vector{Boundary::periodic}) {
    const auto boundary_text = [](Boundary boundary) { return std::string(name(boundary)); };
    text += fmt::format(" ({})", abridged(scan.boundaries, boundaries.size(), ", ", boundary_text));
  }
  const std::size_t count = scan.temperatures.size();
  const auto value_text = [](double value) { return fmt::format("{:.8g}", value); };
  text += fmt::format(":{}{} = {}", count > 2 ? "\n    " : " ",
                      std::array{"T", "T/Tc", "beta"}[static_cast<std::size_t>(scan.unit)],
                      abridged(scan.temperatures, 6, ", ", value_text));
  return count > 6 ? text + fmt::format(" ({} temperatures)", count) : text;
}

}  // namespace

study::Study read_study(const StudySource& source, const Warn& warn) {
  if (!source.text) return store::load_study(source.file, source.overrides, warn);
  return study::parse_study(*source.text, source.file.empty() ? "study" : source.file.string(),
                            source.overrides, warn);
}

study::Table read_keys(const Path& file, const Warn& warn) {
  // It may be a pipe, whose size is not known, or endless.
  const store::Descriptor input(file, O_RDONLY);
  std::string bytes;
  for (std::string part;
       bytes.size() <= study::most_study_bytes && !(part = input.read(1 << 16)).empty();)
    bytes += part;
  return study::read_keys(bytes, file.string(), warn);
}

sim::ChainSpec only_chain_of(const study::Study& study) {
  const std::vector<study::PlannedChain> chains = study::chains_of(study);
  if (chains.size() != 1)
    throw InputError("a chain has one size, boundary, temperature and algorithm, and no lists");
  run::require_memory(chains, run::memory_available());
  return chains[0].spec;
}

void require_new_file(const Path& file) {
  std::error_code ignored;
  if (exists(symlink_status(file, ignored))) {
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
    std::error_code ignored;
    remove(file, ignored);
    throw;
  }
}

Workload stored_workload(const Path& folder, const Warn& warn) {
  Workload workload;
  workload.study = store::stored_study(folder);
  workload.folder = folder;
  workload.chains = study::chains_of(workload.study);
  workload.read_progress();
  run::mention_other_chains(workload.study, folder, warn);
  return workload;
}

std::string describe(const study::Study& study) {
  return abridged(study.scans, 6, "\n", scan_text) + '\n';
}

}  // namespace ising_holes::api
