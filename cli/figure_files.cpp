#include "cli/figure_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "cli/output.hpp"
#include "study/seal.hpp"

namespace ising_holes::cli {
namespace {

/// A first line by which an untouched script is known.
std::string signed_script(std::string_view script) {
  return fmt::format("# Edit freely, and run with gnuplot in this folder. As written: {:08x}\n{}",
                     study::checksum(script), script);
}

void keep_if_edited(const study::Path& script) {
  std::error_code ignored;
  if (!is_regular_file(script, ignored)) return;
  const study::Descriptor file(script, O_RDONLY);
  const std::string text = file.read(file.size());
  if (text == signed_script(text.substr(text.find('\n') + 1))) return;
  print_warning(fmt::format("{} was edited, and is kept as {}", script.string(),
                            study::keep_copy(script).string()));
}

}  // namespace

void write_sources(const report::Figure& figure, const study::Path& stem,
                   const std::vector<std::string>& images) {
  const study::Path script = stem.string() + ".gp";
  const study::Path data = stem.string() + ".dat";
  keep_if_edited(script);
  study::publish_text(data, figure.data);
  study::publish_text(script, signed_script(report::script_of(figure, data.filename(), images)));
}

std::vector<Option> plot_option() {
  return {{"--plot", "FILE", "Draw a .svg, .pdf or .png, with its script and data beside it"}};
}

std::optional<study::Path> read_plot(const Arguments& arguments) {
  if (!arguments.has("--plot")) return std::nullopt;
  arguments.parse("--plot", report::format_of);
  return arguments.text("--plot");
}

void write_plot(const report::Figure& figure, const study::Path& file) {
  if (file.has_parent_path()) study::make_folder(file.parent_path());
  write_sources(figure, file, {file.filename()});
  try {
    study::publish_text(file, report::render(figure, report::format_of(file.string())));
  } catch (const FileError& error) {
    throw FileError(fmt::format("{} was not drawn: {}", file.string(), error.what()));
  }
}

}  // namespace ising_holes::cli
