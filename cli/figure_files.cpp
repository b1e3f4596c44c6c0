#include "cli/figure_files.hpp"

#include <fmt/format.h>

#include "cli/output.hpp"
#include "study/own_files.hpp"
#include "study/seal.hpp"

namespace ising_holes::cli {
namespace {

void keep(const study::Path& file) {
  print_warning(fmt::format("{} was edited, and is kept as {}", file.string(),
                            study::keep_copy(file).string()));
}

std::string data_line(std::string_view data) {
  return fmt::format("# Its data as written: {:08x}\n", study::checksum(data));
}

/// Writes FILE.dat, and FILE.gp, which draws FILE from it. The script holds the checksums of both,
/// and one that the program cannot show it wrote is first kept under a numbered name.
void write_sources(const report::Figure& figure, const study::Path& file) {
  const study::Path script = file.string() + ".gp";
  const study::Path data = file.string() + ".dat";
  std::error_code ignored;
  const bool has_script = is_regular_file(script, ignored);
  const std::string old = has_script ? study::read_file(script) : "";
  const bool unedited = study::is_signed_script(old);
  if (has_script && !unedited) keep(script);
  // The scripts of release 1.0 do not have their data's checksum.
  const bool of_release_1_0 = unedited && old.find("# Its data as") == std::string::npos;
  if (is_regular_file(data, ignored) && !of_release_1_0 &&
      old.find(data_line(study::read_file(data))) == std::string::npos) {
    keep(data);
  }
  study::publish_text(data, figure.data);
  study::publish_text(
      script, study::signed_script(data_line(figure.data) +
                                   report::script_of(figure, data.filename(), {file.filename()})));
}

}  // namespace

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
  write_sources(figure, file);
  try {
    study::publish_text(file, report::render(figure, report::format_of(file.string())));
  } catch (const FileError& error) {
    throw FileError(fmt::format("{} was not drawn: {}", file.string(), error.what()));
  }
}

}  // namespace ising_holes::cli
