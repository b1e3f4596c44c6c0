#include <fmt/format.h>

#include "app/api/study.hpp"
#include "app/cli/options.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* init_examples = R"(  ising-holes init
  ising-holes init wide-strips.toml)";

int run_init(const Arguments& arguments) {
  const api::Path file = read_path(arguments, "FILE", "study.toml");
  api::write_new_study(file, api::first_study());
  print_status(fmt::format("Wrote {}. Edit it, then: ising-holes run {}\n", file.string(),
                           shell_word(file.string())));
  return exit_code::done;
}

}  // namespace

Command init_command() {
  return {"init",
          "Write a study file with every key, to edit by hand",
          {{"FILE", "FILE", "Default: study.toml. It is never overwritten"}},
          init_examples,
          run_init};
}

}  // namespace ising_holes::cli
