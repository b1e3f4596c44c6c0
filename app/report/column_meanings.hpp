#pragma once

#include <string>
#include <string_view>

namespace ising_holes::report {

/// What a column of a study's tables means. Throws InputError for any other name.
std::string describe(std::string_view column);

}  // namespace ising_holes::report
