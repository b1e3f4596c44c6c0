#include "app/api/plot.hpp"

#include <fmt/format.h>

#include "app/api/writing.hpp"
#include "app/store/checksum.hpp"
#include "model/error.hpp"

namespace ising_holes::api {
namespace {

std::string data_line(std::string_view data) {
  return fmt::format("# Its data as written: {:08x}\n", store::checksum(data));
}

void keep_edited(const Path& file, const Warn& warn) {
  const Path kept = store::keep_copy(file);
  warn(fmt::format("{} was edited, and is kept as {}", file.string(), kept.string()));
}

/// Writes FILE.dat, and FILE.gp, which draws FILE from it. The script holds the checksums of both,
/// and one that the program cannot show it wrote is first kept under a numbered name.
void write_sources(const report::GnuplotSource& source, const Path& file, const Warn& warn) {
  const Path script = file.string() + ".gp";
  const Path data = file.string() + ".dat";
  std::error_code ignored;
  const bool has_script = is_regular_file(script, ignored);
  const std::string old = has_script ? store::read_file(script) : "";
  const bool unedited = old == signed_script(std::string_view(old).substr(old.find('\n') + 1));
  if (has_script && !unedited) keep_edited(script, warn);
  // The scripts of release 1.0 do not have their data's checksum.
  const bool of_release_1_0 = unedited && old.find("# Its data as") == std::string::npos;
  if (is_regular_file(data, ignored) && !of_release_1_0 &&
      old.find(data_line(store::read_file(data))) == std::string::npos) {
    keep_edited(data, warn);
  }
  store::publish_text(data, source.data);
  store::publish_text(script,
                      signed_script(data_line(source.data) +
                                    report::script_of(source, data.filename(), {file.filename()})));
}

}  // namespace

std::string signed_script(std::string_view script) {
  return fmt::format("# Edit freely, and run with gnuplot in this folder. As written: {:08x}\n{}",
                     store::checksum(script), script);
}

void write_plot(const report::Figure& figure, const Path& file, const report::Renderer& renderer,
                const Warn& warn) {
  const std::string format = report::format_of(file.string());
  if (file.has_parent_path()) store::make_folder(file.parent_path());
  write_sources(report::gnuplot_source(figure), file, warn);
  try {
    store::publish_text(file, renderer(figure, format));
  } catch (const FileError& error) {
    throw FileError(fmt::format("{} was not drawn: {}", file.string(), error.what()));
  }
}

}  // namespace ising_holes::api
