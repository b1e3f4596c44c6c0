#include <fcntl.h>
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "study/files.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* examples = R"(  ising-holes init
  ising-holes init wide-strips.toml)";

constexpr std::string_view first_study =
    R"(# A study for `ising-holes run`. Run it again to resume, or after raising sweeps or adding
# temperatures, sizes or replicas: all that is stored is reused.
title = "My study"

[model]                        # Any value may be a list, and lists multiply out.
string_spacing = 6             # N: columns from one string to the next
strip_width = 4                # m: vertical bonds across a strip, which has m + 1 rows
string_length = 4              # n: bonds in a string
j_vertical = 1.0               # J
j_horizontal = 1.0             # J'

[lattice]
strips = [4, 8]                # Cells down the torus. The cells across follow from the aspect,
aspect = 1.0                   # which is 1 for a torus that is in effect square.
# sizes = [[4, 24], [8, 48]]   # Or give [strips, strings] instead of those two.

[temperature]
unit = "tc"                    # "tc" for T/Tc, "absolute", or "beta", where 0 is allowed
from = 0.9
to = 1.2
count = 13                     # Or give their distance: step = 0.025
# values = [0.99, 1.01]        # Instead of the range, or added to it.

[simulation]
algorithm = "swendsen-wang"    # Or "wolff"; a list runs both.
sweeps = 50_000                # Measured sweeps for each replica.
thermalization = 1000          # Sweeps before those.
measure_every = 1
replicas = 1
seed = 1
rng = "xoshiro256++"           # Or "mt19937_64".
# target_error = 0.005         # Stop at this relative error of c; sweeps is then the most.
checkpoint_every = "5m"
)";

int run_init(const Arguments& arguments) {
  const study::Path file = read_path(arguments, "FILE", "study.toml");
  std::error_code ignored;
  if (exists(symlink_status(file, ignored))) {
    throw InputError(
        fmt::format("{} already exists and is left as it is; give another name", file.string()));
  }
  if (file.has_parent_path()) study::make_folder(file.parent_path());
  const study::Descriptor descriptor(file, O_WRONLY | O_CREAT | O_EXCL);
  try {
    descriptor.write(first_study);
  } catch (const FileError&) {
    remove(file, ignored);
    throw;
  }
  print_status(fmt::format("Wrote {}. Edit it, then: ising-holes run {}\n", file.string(),
                           shell_word(file.string())));
  return exit_code::done;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a commented study file",
          {{"FILE", "FILE", "Default: study.toml. It is never overwritten"}},
          examples,
          run_init};
}

}  // namespace ising_holes::cli
