#include "app/cli/options.hpp"

#include <fmt/format.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "app/api/plot.hpp"
#include "app/study/values.hpp"
#include "exact/query.hpp"

namespace ising_holes::cli {
namespace {

template <class Parser>
auto read_list(const Arguments& arguments, const std::string& name, Parser parser,
               const std::string& fallback = "") {
  return arguments.parse(
      name,
      [&](const std::string& text) {
        std::vector<decltype(parser(text))> values;
        for (const std::string_view part : study::split(text, ',')) values.push_back(parser(part));
        return values;
      },
      fallback);
}

std::vector<double> parse_temperatures(std::string_view text, study::Unit unit) {
  const auto parts = study::split(text, ':');
  if (parts.size() == 1) return {study::parse_temperature(text, unit)};
  if (parts.size() != 3) {
    throw InputError(fmt::format(
        "\"{}\" is not a range; write FROM:TO:COUNT with decimal points, as in 1.5:2.5:11", text));
  }
  return study::spaced(study::parse_temperature(parts[0], unit),
                       study::parse_temperature(parts[1], unit),
                       study::parse_count(parts[2], 1, api::most_rows));
}

/// Replaces a leading ~ or ~USER, as a shell does except after the = of --out=~/x or in quotes.
std::string with_home_folder(const std::string& path) {
  if (!path.starts_with('~')) return path;
  const std::size_t end = std::min(path.find('/'), path.size());
  const std::string user = path.substr(1, end - 1);
  const char* home = user.empty() ? std::getenv("HOME") : nullptr;
  if (home == nullptr || *home == '\0') {
    const passwd* account = user.empty() ? getpwuid(getuid()) : getpwnam(user.c_str());
    if (account == nullptr) return path;
    home = account->pw_dir;
  }
  return home + path.substr(end);
}

}  // namespace

std::vector<Option> model_options(Option::Use geometry) {
  return {
      {"-N,--string-spacing", "LIST", "Columns from one string to the next, as in 3, 1,2,4 or 1:8",
       geometry},
      {"-m,--strip-width", "LIST", "Vertical bonds across a strip, which has m + 1 rows", geometry},
      {"-n,--string-length", "LIST", "Bonds in a string", geometry},
      {"--j-vertical", "LIST", "J, in strips and strings (default 1)"},
      {"--j-horizontal", "LIST", "J' (default 1)"},
      {"--paired", "", "Lists in step: -m 2,4 -n 2,4 is then two models, not four"}};
}

std::vector<Model> read_models(const Arguments& arguments) {
  const std::vector<std::string> names{"--string-spacing", "--strip-width", "--string-length",
                                       "--j-vertical", "--j-horizontal"};
  if (std::ranges::none_of(names, [&](const auto& name) { return arguments.has(name); })) return {};
  for (std::size_t i = 0; i < 3; ++i) {
    if (!arguments.has(names[i]))
      throw InputError(names[i] + " is required: a model needs -N, -m and -n");
  }
  std::vector<Model> models(1);
  const auto multiply = [&](auto field, const auto& values) {
    if (!arguments.has("--paired")) api::limit_rows(models.size(), values.size());
    models = study::combine(models, field, values, arguments.has("--paired"));
  };
  multiply(&Model::string_spacing, read_counts(arguments, names[0], 1, limits::string_spacing));
  multiply(&Model::strip_width, read_counts(arguments, names[1], 0, limits::strip_width));
  multiply(&Model::string_length, read_counts(arguments, names[2], 1, limits::string_length));
  multiply(&Model::j_vertical, read_list(arguments, names[3], study::parse_positive, "1"));
  multiply(&Model::j_horizontal, read_list(arguments, names[4], study::parse_positive, "1"));
  return models;
}

std::vector<Option> temperature_options() {
  return {{"-T,--temperature", "TEMPS", "A comma list, or FROM:TO:COUNT", Option::required},
          {"--unit", "absolute|tc|beta", "What TEMPS are: T (default), T/Tc or 1/T"}};
}

study::Unit read_unit(const Arguments& arguments) {
  return arguments.parse("--unit", study::parse_unit, "absolute");
}

std::vector<double> read_temperatures(const Arguments& arguments) {
  const study::Unit unit = read_unit(arguments);
  return arguments.parse("--temperature", [&](const std::string& text) {
    if (text.find(':') != std::string::npos && text.find(',') != std::string::npos) {
      throw InputError("give a comma list or FROM:TO:COUNT, not both, and write 1.5 for 1,5");
    }
    std::vector<double> values;
    for (const std::string_view part : study::split(text, ',')) {
      for (const double value : parse_temperatures(part, unit)) values.push_back(value);
    }
    return values;
  });
}

std::vector<Option> boundary_option() {
  return {{"--boundary", "LIST", "periodic (default), open-vertical, open-horizontal or open"}};
}

std::vector<Boundary> read_boundaries(const Arguments& arguments) {
  std::vector<Boundary> distinct;
  if (!arguments.has("--boundary")) return distinct;
  for (const Boundary boundary : read_list(arguments, "--boundary", study::parse_boundary)) {
    if (std::ranges::count(distinct, boundary) == 0) distinct.push_back(boundary);
  }
  return distinct;
}

std::vector<Option> format_option() { return {{"--format", "table|csv|json", "Default: table"}}; }

Format read_format(const Arguments& arguments) {
  const auto parse = [](const std::string& text) {
    return study::parse_choice(text, {"table", "csv", "json"});
  };
  return static_cast<Format>(arguments.parse("--format", parse, "table"));
}

std::vector<Option> formula_option() {
  return {{"--formula", "corrected|printed",
           "printed: with the paper's prefactor, wrong unless J' = J"}};
}

exact::Formula read_formula(const Arguments& arguments) {
  const auto parse = [](const std::string& text) {
    return study::parse_choice(text, {"corrected", "printed"});
  };
  return static_cast<exact::Formula>(arguments.parse("--formula", parse, "corrected"));
}

std::vector<Option> threads_option() {
  return {{"--threads", "K", "Default: OMP_NUM_THREADS, or the cores that it may use"}};
}

int read_threads(const Arguments& arguments) {
  if (!arguments.has("--threads")) return 0;
  const auto parse = [](const std::string& text) {
    return study::parse_count(text, 1, api::most_threads);
  };
  return static_cast<int>(arguments.parse("--threads", parse));
}

std::vector<Option> digits_option() {
  return {{"--digits", "D",
           "Print D correct digits, up to " + std::to_string(exact::max_digits) +
               ". Inputs are still read as doubles"}};
}

int read_digits(const Arguments& arguments) {
  if (!arguments.has("--digits")) return 0;
  return static_cast<int>(arguments.parse("--digits", [](const std::string& text) {
    return study::parse_count(text, 1, exact::max_digits);
  }));
}

std::vector<Option> plot_option() {
  return {{"--plot", "FILE", "Draw a .svg, .pdf or .png, with its script and data beside it"}};
}

bool wants_plot(const Arguments& arguments) {
  if (arguments.has("--plot")) arguments.parse("--plot", report::format_of);
  return arguments.has("--plot");
}

void write_plot(const Arguments& arguments, const report::Figure& figure) {
  api::write_plot(figure, read_path(arguments, "--plot"), arguments.renderer, print_warning);
}

std::vector<Option> folder_option() {
  return {{"DIR", "DIR", "The folder that run wrote", Option::required}};
}

std::filesystem::path read_path(const Arguments& arguments, const std::string& name,
                                const std::string& fallback) {
  const std::string text = arguments.text(name, fallback);
  if (text.empty()) throw InputError(name + ": the path is empty");
  return with_home_folder(text);
}

std::vector<std::int64_t> read_counts(const Arguments& arguments, const std::string& name,
                                      std::int64_t least, std::int64_t most) {
  std::vector<std::int64_t> counts;
  read_list(arguments, name, [&](std::string_view text) {
    const std::vector<std::string_view> ends = study::split(text, ':');
    const std::int64_t first = study::parse_count(ends.front(), least, most);
    const std::int64_t last = study::parse_count(ends.back(), least, most);
    if (ends.size() > 2 || last < first) {
      throw InputError(fmt::format("\"{}\" is not a range; write FIRST:LAST, as in 1:8", text));
    }
    api::limit_rows(counts.size() + (last - first + 1), 1);
    for (std::int64_t count = first; count <= last; ++count) counts.push_back(count);
    return last;
  });
  return counts;
}

std::vector<Size> read_sizes(const Arguments& arguments, const std::string& name) {
  return read_list(arguments, name, study::parse_size);
}

}  // namespace ising_holes::cli
