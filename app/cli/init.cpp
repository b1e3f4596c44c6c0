#include <fmt/format.h>

#include "app/api/study.hpp"
#include "app/cli/command.hpp"

namespace ising_holes::cli {
namespace {

const Argument<api::Path> new_file_argument{
    {"file", "FILE", "Default: study.toml. It is never overwritten", "study.toml", Option::optional,
     "FILE"},
    as_path};

int run_init(const Arguments& arguments) {
  const api::Path file = arguments[new_file_argument];
  api::write_new_study(file, study::first_study());
  print_status(fmt::format("Wrote {}. Edit it, then: ising-holes run {}\n", file.string(),
                           shell_path(file.string())));
  return exit_code::done;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a study file with every key, to edit by hand",
          {new_file_argument},
          R"(  ising-holes init
  ising-holes init wide-strips.toml)",
          run_init};
}

}  // namespace ising_holes::cli
