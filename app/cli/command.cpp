#include "app/cli/command.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <sstream>

#include "app/cli/output.hpp"
#include "app/study/values.hpp"
#include "exact/solution.hpp"

namespace ising_holes::cli {
namespace {

constexpr const char* overview =
    "The Ising model on strips joined by strings: cluster Monte Carlo beside the exact solution.";

constexpr const char* help_footer = R"(Example:
  ising-holes plan amplitude -N 3 -m 8 -n 8 --time 1m && ising-holes run amplitude.toml

Exit codes: 0 done; 1 disagreement; 2 bad input; 3 file error; 70 a fault of the program;
75 stopped and saved, run again.
ISING_HOLES_SIMD=avx512|avx2|avx2-no-pdep|portable caps the instruction set.)";

std::string flags_of(const Option& option) {
  std::string flags = option.flags.empty() ? "--" + option.name : option.flags;
  std::ranges::replace(flags, '_', '-');
  return flags;
}

/// The last of its flags, by which messages name it.
std::string key_of(const Option& option) {
  return std::string(study::split(flags_of(option), ',').back());
}

void declare(CLI::App& parser, const Option& option) {
  const std::string flags = flags_of(option);
  if (option.placeholder.empty()) {
    parser.add_flag(flags)->description(option.help)->disable_flag_override();
    return;
  }
  CLI::Option* added = parser.add_option(flags)->description(option.help);
  added->type_name(flags.starts_with('-') ? option.placeholder : "")->expected(1);
  added->required(option.use == Option::required);
  if (option.use == Option::repeated) added->take_all();
}

study::Value value_of(const Option& option, const std::vector<std::string>& words) {
  if (option.placeholder.empty()) return {!option.flags.starts_with("--no-")};
  study::List values;
  for (const std::string& word : words) values.push_back({study::Unquoted{word, true}});
  return option.use == Option::repeated ? study::Value{values} : values.front();
}

/// Refuses an argument that nothing took, with the nearest of the names that were possible.
void refuse_extras(const CLI::App& parser, const std::vector<std::string>& names) {
  std::vector<std::string> extras = parser.remaining();
  std::erase(extras, "--");  // It only marks the end of the flags.
  if (extras.empty()) return;
  const std::string& extra = extras.front();
  const std::string_view nearest =
      study::nearest_name(extra.substr(0, extra.find('=')), {names.begin(), names.end()});
  throw InputError(fmt::format(
      "\"{}\" is not expected here; {}", extra,
      nearest.empty() ? "--help lists what is" : fmt::format("did you mean {}?", nearest)));
}

void refuse_extras(const CLI::App& program, const std::vector<Command>& commands) {
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  refuse_extras(program, names);
  for (const Command& command : commands) {
    names.clear();
    for (const Option& option : command.options) {
      if (key_of(option).starts_with('-')) names.push_back(key_of(option));
    }
    refuse_extras(*program.get_subcommand(command.name), names);
  }
}

/// The examples are added here and not as CLI11's footer, which it reflows from version 2.5 on.
std::string help_of(const CLI::App& program, const std::vector<Command>& commands) {
  std::string text = program.help();
  text.erase(text.find_last_not_of(" \n") + 1);
  for (const Command& command : commands) {
    if (program.get_subcommand(command.name)->parsed())
      return fmt::format("{}\n\nExamples:\n{}\n", text, command.examples);
  }
  return fmt::format("{}\n\n{}\n", text, help_footer);
}

}  // namespace

int report_failure() {
  const auto fail = [](std::string_view message, int code) {
    print_error(message);
    return code;
  };
  try {
    throw;
  } catch (const InputError& error) {
    return fail(error.what(), exit_code::bad_input);
  } catch (const exact::AccuracyError& error) {
    return fail(error.what(), exit_code::bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; ask for less, or use fewer threads", exit_code::bad_input);
  } catch (const FileError& error) {
    return fail(error.what(), exit_code::bad_file);
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(error.what(), exit_code::bad_file);
  } catch (const std::exception& error) {
    return fail(fmt::format("a fault in ising-holes itself, not in your files: {}", error.what()),
                exit_code::own_fault);
  } catch (...) {
    return fail("a fault in ising-holes itself, not in your files", exit_code::own_fault);
  }
}

int dispatch(const std::vector<Command>& commands, int argc, char** argv,
             const report::Renderer& renderer) {
  CLI::App program(overview, "ising-holes");
  program.allow_extras()->require_subcommand(0, 1);
  program.get_formatter()->column_width(32);
  program.set_version_flag("--version", version_text,
                           "Print the version and the instruction set in use");
  for (const Command& command : commands) {
    CLI::App* parser = program.add_subcommand(command.name, command.summary);
    parser->ignore_case()->group("Commands");
    for (const Option& option : command.options) declare(*parser, option);
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    program.exit(request, text);
    const bool is_help = dynamic_cast<const CLI::CallForHelp*>(&request) != nullptr;
    print(is_help ? help_of(program, commands) : text.str());
    return exit_code::done;
  } catch (const CLI::ParseError& error) {
    refuse_extras(program, commands);  // A misspelt option explains a missing one.
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
  refuse_extras(program, commands);

  for (const Command& command : commands) {
    const CLI::App* parser = program.get_subcommand(command.name);
    if (!parser->parsed()) continue;
    Arguments arguments;
    arguments.renderer = renderer;
    for (const Option& option : command.options) {
      const CLI::Option* parsed = parser->get_option(key_of(option));
      if (parsed->count() > 0)
        arguments.set(option.name, value_of(option, parsed->results()), key_of(option));
    }
    return command.run(arguments);
  }
  print_status(help_of(program, commands));
  return exit_code::bad_input;
}

}  // namespace ising_holes::cli
