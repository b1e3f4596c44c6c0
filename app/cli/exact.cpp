#include "app/api/plot.hpp"
#include "app/cli/command.hpp"

namespace ising_holes::cli {
namespace {

const Argument<api::Path> plot_argument{
    {"plot", "FILE", "Draw a .svg, .pdf or .png, with its script and data beside it"},
    [](const api::Value& value) {
      report::format_of(study::as_text(value));  // A mistake then shows before any work is done.
      return as_path(value);
    }};

int run_exact(const api::ExactCommand& command, const Arguments& arguments) {
  const Format format = arguments[format_argument];
  const api::Path plot = arguments[plot_argument];
  const api::Reply reply =
      command.ask(arguments, {.for_people = format == Format::table || format == Format::latex,
                              .wants_figure = !plot.empty(),
                              .warn = print_warning,
                              .inform = print_status});
  const int code = print_reply(reply, format);
  if (!plot.empty()) api::write_plot(reply.figure, plot, arguments.renderer, print_warning);
  return code;
}

}  // namespace

int print_reply(const api::Reply& reply, Format format) {
  print(format, reply.text, reply.document);
  return reply.failed ? exit_code::disagreement : exit_code::done;
}

Command command_of(const api::ExactCommand& command) {
  const Options plot = command.has_figure ? Options{plot_argument} : Options{};
  return {command.name, command.summary,
          command.options + plot + Options{format_argument, api::threads_argument},
          command.examples,
          [command](const Arguments& arguments) { return run_exact(command, arguments); }};
}

}  // namespace ising_holes::cli
