#pragma once

#include <stdexcept>

namespace ising_holes {

/// A request that cannot be met as given. The message names the cause and, if known, the remedy.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A file that cannot be read or written, or is damaged. The message names it.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ising_holes
