#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "app/report/tables/text.hpp"

namespace ising_holes::cli {

enum class Format { table, csv, json, latex };

/// Data, to standard output. A closed pipe is no error; any other failure is a FileError.
void print(std::string_view text);

/// The text for people if the format is `table` or `latex`, and otherwise the document.
void print(Format format, const report::Text& for_people, const report::Document& document);

/// Writes what print() has held back. It must be called when the command has ended.
void finish_output();

/// To standard error. Warnings and errors get their label and a newline.
void print_status(std::string_view text);
void print_warning(std::string_view message);
void print_error(std::string_view message);

bool is_terminal(std::FILE* stream);

enum class Colour { red = 31, green = 32, yellow = 33 };

/// The text in colour, if the stream is a terminal and NO_COLOR is not set.
std::string coloured(std::string_view text, Colour colour, std::FILE* stream);

/// A path as one word of a shell command that the user can copy, where it cannot pass for a flag.
std::string shell_path(std::string_view path);

std::string version_text();

}  // namespace ising_holes::cli
