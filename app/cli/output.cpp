#include "app/cli/output.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <utility>

#include "app/api/call.hpp"
#include "app/report/render/csv_json.hpp"
#include "app/report/render/latex.hpp"
#include "model/error.hpp"

namespace ising_holes::cli {
namespace {

std::string held_output;

bool is_under_open_mpi() { return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr; }

/// Waits up to a second for the reader of standard error, if that is a pipe, to have read it all.
void await_error_reader() {
  struct stat status {};
  if (fstat(STDERR_FILENO, &status) != 0 || !S_ISFIFO(status.st_mode)) return;
  for (int attempt = 0; attempt < 1000; ++attempt) {
    int unread = 0;
    if (ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread == 0) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

void write_output(std::string_view text) {
  const bool written =
      std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
  if (!written && errno != EPIPE) {
    throw FileError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

}  // namespace

// The mpirun of Open MPI 5 reads 4 kB at a time and keeps back an unfinished line, which it then
// gives to whichever stream it reads next. So under it, standard output comes after all else.
void print(std::string_view text) {
  if (!is_under_open_mpi()) return write_output(text);
  held_output += text;
}

void finish_output() {
  if (held_output.empty()) return;
  await_error_reader();
  write_output(std::exchange(held_output, {}));
}

void print(Format format, const report::Text& for_people, const report::Document& document) {
  if (format == Format::table) return print(for_people.plain());
  if (format == Format::latex) return print(report::to_latex(for_people, document));
  print(format == Format::csv ? report::to_csv(document.points) : report::to_json(document));
}

void print_status(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void print_warning(std::string_view message) {
  constexpr std::string_view label = "warning:";
  const std::string lines = report::wrap(fmt::format("{} {}", label, message), 2);
  print_status(coloured(label, Colour::yellow, stderr) + lines.substr(label.size()));
}

void print_error(std::string_view message) {
  print_status(fmt::format("{} {}\n", coloured("error:", Colour::red, stderr), message));
}

bool is_terminal(std::FILE* stream) {
  // Open MPI gives each rank a pseudo-terminal, even if its own output goes to a file.
  if (is_under_open_mpi()) return false;
  const char* terminal = std::getenv("TERM");
  return isatty(fileno(stream)) != 0 && (terminal == nullptr || std::strcmp(terminal, "dumb") != 0);
}

std::string coloured(std::string_view text, Colour colour, std::FILE* stream) {
  const char* no_colour = std::getenv("NO_COLOR");
  if (!is_terminal(stream) || (no_colour != nullptr && *no_colour != '\0'))
    return std::string(text);
  return fmt::format("\033[1;{}m{}\033[0m", static_cast<int>(colour), text);
}

std::string shell_path(std::string_view path) {
  if (path.starts_with('-')) return shell_path(fmt::format("./{}", path));
  if (path.find_first_of(" \t\n!\"#$&'()*;<>?[\\]`{|}~") == std::string_view::npos)
    return std::string(path);
  std::string word = "'";
  for (const char c : path) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + '\'';
}

std::string version_text() {
  return fmt::format("ising-holes {} ({})", api::version(), api::instruction_set());
}

}  // namespace ising_holes::cli
