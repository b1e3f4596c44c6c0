#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "app/study/callback.hpp"
#include "app/study/keys.hpp"

namespace ising_holes::study {

/// Room for the resolved form of any study within most_chains.
inline constexpr std::size_t most_study_bytes = 32 << 20;

/// The keys of a study file in any encoding that decode_text knows. Whatever is wrong is an
/// InputError that names `origin` and the line.
Table read_keys(std::string_view bytes, const std::string& origin, const Warn& warn = {});

/// The study that these keys ask for, whether they are a file's or a Python dict's. Whatever is
/// wrong is a KeyError; no wrong value falls back to a default. `origin` starts the place of a key
/// that is missing.
Study study_of(const Table& given, const std::string& origin, const Table& overrides = {},
               const Warn& warn = {});

/// Both steps, with overrides as they follow --set.
Study parse_study(std::string_view bytes, const std::string& origin,
                  const std::vector<std::string>& overrides = {}, const Warn& warn = {});

}  // namespace ising_holes::study
