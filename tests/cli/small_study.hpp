#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <map>
#include <string>

#include "tests/cli/program.hpp"

namespace ising_holes::test {

/// A folder with a study of four short chains in s.toml.
class SmallStudy : public testing::Test {
 protected:
  SmallStudy() {
    put(folder / "s.toml", R"([model]
N = 3
m = 1
n = 2
j_horizontal = 0.5
[lattice]
sizes = [[2, 3], [3, 5]]
[temperature]
values = [1.3, 1.5]
[simulation]
sweeps = 4000
thermalization = 200
)");
  }

  /// The words that run it into a folder, printing JSON.
  static std::string run_into(const std::string& out, const std::string& more = "") {
    return "ising-holes run s.toml --no-report --format json --out " + out + " " + more;
  }

  [[nodiscard]] Outcome run(const std::string& out, const std::string& more = "") const {
    return shell(folder, run_into(out, more));
  }

  /// The contents of every file under a folder, by relative path.
  [[nodiscard]] std::map<std::string, std::string> files_in(const std::string& out) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder / out)) {
      if (entry.is_regular_file())
        files[relative(entry.path(), folder / out)] = contents(entry.path());
    }
    return files;
  }

  /// Waits until a running study has stored something in this folder.
  void await_checkpoint(const std::string& out) const {
    ASSERT_EQ(shell(folder, "for i in {1..6000}; do compgen -G '" + out +
                                "/chains/*/*.h5' && exit; sleep 0.01; done; false")
                  .code,
              0);
  }

  Scratch folder;
};

}  // namespace ising_holes::test
