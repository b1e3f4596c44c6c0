#include "app/report/render/gnuplot.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <system_error>

#include "app/platform/platform.hpp"
#include "model/error.hpp"

// POSIX has it declared here; only glibc also does so in a header.
extern "C" char** environ;

namespace ising_holes::report {
namespace {

[[noreturn]] void fail(std::string_view what, int error) {
  throw FileError(fmt::format("{}: {}", what, std::generic_category().message(error)));
}

/// A file without a name. Unlike a pipe it never fills, so nothing need be read while gnuplot runs.
class AnonymousFile {
 public:
  explicit AnonymousFile(std::string_view text = "") : number_(platform::open_anonymous_file()) {
    if (number_ >= 0 && pwrite(number_, text.data(), text.size(), 0) == std::ssize(text)) return;
    const int error = errno;
    close(number_);
    fail("cannot hand the figure to gnuplot", error);
  }
  AnonymousFile(const AnonymousFile&) = delete;
  AnonymousFile& operator=(const AnonymousFile&) = delete;
  ~AnonymousFile() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

  [[nodiscard]] std::string contents() const {
    std::string text(lseek(number_, 0, SEEK_END), '\0');
    if (pread(number_, text.data(), text.size(), 0) != std::ssize(text)) {
      fail("cannot take the figure from gnuplot", errno);
    }
    return text;
  }

 private:
  int number_;
};

std::string run_script(std::string_view script, std::string_view format) {
  const std::array<AnonymousFile, 3> streams{AnonymousFile(script), AnonymousFile(),
                                             AnonymousFile()};
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, streams[i].number(), i);
  std::string program = "gnuplot";
  std::string no_user_settings = "-d";
  const std::array<char*, 3> words{program.data(), no_user_settings.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, "gnuplot", &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) throw FileError("gnuplot is not installed, or not on the PATH");
  if (error != 0) fail("cannot start gnuplot", error);

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  std::string image = streams[1].contents();
  if (status == 0 && !image.empty()) return image;
  std::string complaint = streams[2].contents();
  if (format != "svg" && complaint.find("terminal type") != std::string::npos) {
    throw FileError(fmt::format(
        "this gnuplot was built without cairo and draws only SVG; .{} needs its full package",
        format));
  }
  complaint.erase(complaint.find_last_not_of(" \n") + 1);
  complaint.erase(0, complaint.rfind('\n') + 1);
  complaint.erase(0, complaint.find_first_not_of(' '));
  throw FileError(fmt::format("gnuplot failed (5.4 or later is needed): {}", complaint));
}

std::string terminal(const GnuplotSource& source, std::string_view format) {
  const std::string common = "enhanced background rgb 'white'";
  if (format == "svg") {
    return fmt::format("svg size {},{} dynamic {} font 'Helvetica,{}'", source.width, source.height,
                       common, font_pixels);
  }
  if (format == "pdf") {
    return fmt::format(
        "pdfcairo size {:.3f}in,{:.3f}in {} font 'Helvetica,{}' fontscale 0.54 linewidth 1.4 "
        "pointscale 1.05 dashlength 2",
        source.width / 96.0, source.height / 96.0, common, font_pixels);
  }
  return fmt::format(
      "pngcairo size {},{} {} font 'Helvetica,{}' fontscale 1.45 linewidth 2 pointscale 2 "
      "dashlength 3",
      2 * source.width, 2 * source.height, common, font_pixels);
}

}  // namespace

std::string format_of(std::string_view file) {
  std::string ending(file.substr(file.size() - std::min<std::size_t>(file.size(), 4)));
  for (char& c : ending) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (ending == ".svg" || ending == ".pdf" || ending == ".png") return ending.substr(1);
  throw InputError(fmt::format("\"{}\" must end in .svg, .pdf or .png", file));
}

std::string gnuplot_string(std::string_view text) {
  // Octal escapes are resolved last, after gnuplot has looked for commands and macros.
  constexpr std::string_view active = "\"'`\\@#;$";
  std::string escaped = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = byte >= ' ' && active.find(c) == std::string_view::npos;
    escaped += plain ? std::string(1, c) : fmt::format("\\{:03o}", byte);
  }
  return escaped + '"';
}

std::string gnuplot_string(const Label& label) {
  constexpr std::string_view markup = "\\{}_^@&~";
  std::string enhanced;
  for (const TextRun& run : label.runs) {
    std::string text;
    for (const char c : run.text) {
      if (markup.find(c) != std::string_view::npos) text += '\\';
      text += c;
    }
    if (run.italic) text = fmt::format("{{/:Italic {}}}", text);
    if (run.position != TextRun::normal)
      text = fmt::format("{}{{{}}}", run.position == TextRun::subscript ? '_' : '^', text);
    enhanced += text;
  }
  return gnuplot_string(enhanced);
}

std::string script_of(const GnuplotSource& source, const std::string& data_file,
                      const std::vector<std::string>& images) {
  // Without "./", gnuplot would take a name that starts with < or | for a command.
  std::string script =
      fmt::format("set encoding utf8\ndata = {}\n", gnuplot_string("./" + data_file));
  script += fmt::format("do for [image = 1:{}] {{\nreset\n", images.size());
  for (std::size_t i = 0; i < images.size(); ++i) {
    script += fmt::format("if (image == {}) {{\n  set terminal {}\n  set output {}\n}}\n", i + 1,
                          terminal(source, format_of(images[i])), gnuplot_string("./" + images[i]));
  }
  return fmt::format("{}\n{}\nunset output\n}}\n", script, source.commands);
}

GnuplotSource gnuplot_source(const Figure& figure) {
  return std::visit([&](const auto& content) { return gnuplot_source(figure.title, content); },
                    figure.content);
}

std::string render(const Figure& figure, std::string_view format) {
  return run_gnuplot(gnuplot_source(figure), format);
}

std::string run_gnuplot(const GnuplotSource& source, std::string_view format) {
  return run_script(fmt::format("set encoding utf8\nset terminal {}\n$data << END\n{}END\ndata = "
                                "'$data'\n{}unset output\n",
                                terminal(source, format), source.data, source.commands),
                    format);
}

}  // namespace ising_holes::report
