#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "app/study/study.hpp"

namespace ising_holes::study {

/// Room for the resolved form of any study within most_chains.
inline constexpr std::size_t most_study_bytes = 32 << 20;

/// Receives a warning for the user. It may be empty.
using Warn = std::function<void(std::string_view)>;

/// Reads a study in any encoding that decode_text knows. Whatever is wrong is an InputError that
/// names `origin`, the line and the key; no wrong value falls back to a default.
Study parse_study(std::string_view bytes, const std::string& origin,
                  const std::vector<std::string>& overrides = {}, const Warn& warn = {});

}  // namespace ising_holes::study
