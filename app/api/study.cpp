#include "app/api/study.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/api/writing.hpp"
#include "app/report/text.hpp"
#include "app/run/cost.hpp"
#include "app/run/machine.hpp"
#include "app/run/stored_chains.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

constexpr std::string_view first_study_text =
    R"(# A study for `ising-holes run`. Run it again to resume, or after raising sweeps or adding
# temperatures, sizes or replicas: all that is stored is reused. `ising-holes plan` chooses them for you.
title = "My study"

[model]                        # Any value may be a list, and lists multiply out.
string_spacing = 6             # N: columns from one string to the next
strip_width = 4                # m: vertical bonds across a strip, which has m + 1 rows
string_length = 4              # n: bonds in a string
j_vertical = 1.0               # J
j_horizontal = 1.0             # J'
paired = false                 # If true, the lists go in step instead.

[lattice]
strips = [6, 12, 24]           # Cells down the lattice. The cells across follow from the aspect,
aspect = 1.0                   # which is 1 for a lattice that is in effect square.
# sizes = [[4, 24], [8, 48]]   # Or give [strips, strings] instead of those two.
boundary = "periodic"          # Or "open", "open-vertical", "open-horizontal"; a list runs each.

[temperature]
unit = "tc"                    # "tc" for T/Tc, "absolute", or "beta", where 0 is allowed
from = 0.99
to = 1.03
count = 9                      # Or give their distance: step = 0.005
# values = [0.99, 1.01]        # Instead of the range, or added to it.

[simulation]
algorithm = "swendsen-wang"    # Or "wolff"; a list runs both.
sweeps = 10_000                # Measured sweeps for each replica.
sweeps_factor = 1              # Multiplies them: 4 halves the errors.
thermalization = 1000          # Sweeps before those.
measure_every = 1
replicas = 1
seed = 1
rng = "xoshiro256++"           # Or "mt19937_64".
# target_error = 0.005         # Stop at this relative error of c; sweeps is then the most.
correlations = true            # Measure the correlation of the strings, and correlation lengths.
improved = true                # Smaller errors from control variates, with Swendsen-Wang.
checkpoint_every = "5m"

# For sizes with temperatures and lengths of their own, add scans. Each lays its keys over those
# above, and the study is then all the scans together.
# [[scan]]
# lattice.strips = [48]
# temperature.values = [0.998, 1.0, 1.002]
# simulation.sweeps = 5000
)";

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

std::string_view first_study() { return first_study_text; }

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

Plan stored_plan(const Path& folder, const Warn& warn) {
  Plan plan;
  plan.study = store::stored_study(folder);
  plan.folder = folder;
  plan.chains = study::chains_of(plan.study);
  plan.read_progress();
  run::mention_other_chains(plan.study, folder, warn);
  return plan;
}

StudyResults results_in(const Path& folder, const study::Study& study,
                        const AnalysisOptions& options) {
  return results_of(study, folder, options);
}

std::string describe(const study::Study& study) {
  return abridged(
             study.scans, 6, "\n",
             [](const study::Scan& scan) {
               const auto model_text = [&](const Model& model) {
                 const auto size_text = [](const Size& size) { return to_string(size); };
                 return fmt::format("{} at {}", to_string(model),
                                    abridged(study::sizes_of(scan, model), 5, ", ", size_text));
               };
               const auto boundary_text = [](Boundary boundary) {
                 return std::string(name(boundary));
               };
               const std::string edges =
                   scan.boundaries == std::vector{Boundary::periodic}
                       ? ""
                       : fmt::format(" ({})", abridged(scan.boundaries, boundaries.size(), ", ",
                                                       boundary_text));
               const char* unit = scan.unit == study::Unit::absolute ? "T"
                                  : scan.unit == study::Unit::tc     ? "T/Tc"
                                                                     : "beta";
               const auto value_text = [](double value) { return fmt::format("{:.8g}", value); };
               return fmt::format("  {}{}:{}{} = {}{}",
                                  abridged(scan.models, 4, "\n  ", model_text), edges,
                                  scan.temperatures.size() > 2 ? "\n    " : " ", unit,
                                  abridged(scan.temperatures, 6, ", ", value_text),
                                  scan.temperatures.size() > 6
                                      ? fmt::format(" ({} temperatures)", scan.temperatures.size())
                                      : "");
             }) +
         '\n';
}

}  // namespace ising_holes::api
