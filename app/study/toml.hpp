#pragma once

#include <string>
#include <string_view>

#include "app/study/typed_value.hpp"

namespace ising_holes::study {

/// The keys of UTF-8 text, each with its line as its place. Throws InputError for bad syntax.
Table read_toml(std::string_view text, const std::string& origin);

/// Text as a TOML string.
std::string quoted(const std::string& text);

}  // namespace ising_holes::study
