#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/api/exact/command.hpp"
#include "app/cli/output.hpp"
#include "app/report/render/gnuplot.hpp"

namespace ising_holes::cli {

namespace exit_code {
inline constexpr int done = 0;
inline constexpr int disagreement = 1;
inline constexpr int bad_input = 2;
inline constexpr int bad_file = 3;
inline constexpr int own_fault = 70;
inline constexpr int stopped = 75;
}  // namespace exit_code

using api::Argument;
using api::Option;
using api::Options;

struct Arguments : api::Arguments {
  report::Renderer renderer;  ///< Draws whatever figures the command makes.
};

struct Command {
  std::string name;
  std::string summary;
  Options options;
  std::string examples;
  std::function<int(const Arguments&)> run;  ///< Returns the exit code.
};

extern const Argument<Format> format_argument;
extern const Argument<api::Path> folder_argument;  ///< DIR, the folder of a study's results.

/// Refuses an empty path, as an unset shell variable gives. A leading ~ is the home folder.
api::Path as_path(const api::Value& value);

// Each command has a file of its own, with its help and examples.
Command plan_command();
Command init_command();
Command run_command();
Command status_command();
Command analyze_command();
Command command_of(const api::ExactCommand& command);

/// Prints what an exact command found, and returns its exit code.
int print_reply(const api::Reply& reply, Format format);

/// Prints the exception that is being handled, and returns its exit code.
int report_failure();

/// Runs the command that the arguments name, or prints help or the version.
int dispatch(const std::vector<Command>& commands, int argc, char** argv,
             const report::Renderer& renderer);

}  // namespace ising_holes::cli
