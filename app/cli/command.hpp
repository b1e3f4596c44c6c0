#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "app/report/gnuplot.hpp"
#include "model/error.hpp"

namespace ising_holes::cli {

namespace exit_code {
inline constexpr int done = 0;
inline constexpr int disagreement = 1;
inline constexpr int bad_input = 2;
inline constexpr int bad_file = 3;
inline constexpr int own_fault = 70;
inline constexpr int stopped = 75;
}  // namespace exit_code

struct Option {
  enum Use { optional, required, repeated };

  std::string names;  ///< "-N,--string-spacing", or "DIR" for a positional argument.
  std::string value;  ///< What the help calls its value. Empty for a switch.
  std::string help;
  Use use = optional;
};

/// What was given, under the last of each option's names.
struct Arguments {
  std::map<std::string, std::vector<std::string>> given;
  report::Renderer renderer;  ///< Draws whatever figures the command makes.

  [[nodiscard]] bool has(const std::string& name) const { return given.contains(name); }

  [[nodiscard]] std::string text(const std::string& name, const std::string& fallback = "") const {
    return has(name) ? given.at(name).front() : fallback;
  }

  /// parser(text(name, fallback)), with the option's name put before any InputError.
  template <class Parser>
  auto parse(const std::string& name, Parser parser, const std::string& fallback = "") const {
    try {
      return parser(text(name, fallback));
    } catch (const InputError& error) {
      throw InputError(name + ": " + error.what());
    }
  }
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::string examples;
  int (*run)(const Arguments&);  ///< Returns the exit code.
};

// Each command has a file of its own, with its help and examples.
Command plan_command();
Command init_command();
Command run_command();
Command status_command();
Command analyze_command();
Command exact_command();
Command critical_command();
Command crossover_command();
Command correlations_command();
Command verify_command();

inline std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Prints the exception that is being handled, and returns its exit code.
int report_failure();

/// Runs the command that the arguments name, or prints help or the version.
int dispatch(const std::vector<Command>& commands, int argc, char** argv,
             const report::Renderer& renderer);

}  // namespace ising_holes::cli
