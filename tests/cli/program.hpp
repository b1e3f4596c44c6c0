#pragma once

#include <sys/types.h>

#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/scratch.hpp"

namespace ising_holes::test {

struct Outcome {
  int code = 0;  ///< The exit code, or 128 plus the signal that ended it.
  std::string out;
  std::string err;

  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// A shell command running in a folder, with the built ising-holes first on its PATH.
class Process {
 public:
  Process(const Scratch& folder, const std::string& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// Reaches the program itself if the command starts with "exec".
  void signal(int number) const;
  Outcome wait();

 private:
  Scratch streams_;
  pid_t pid_ = 0;
};

inline Outcome shell(const Scratch& folder, const std::string& command) {
  return Process(folder, command).wait();
}

/// Runs `ising-holes ARGUMENTS` in an empty folder.
inline Outcome program(const std::string& arguments) {
  return shell(Scratch(), "ising-holes " + arguments);
}

}  // namespace ising_holes::test
