#pragma once

#include <filesystem>
#include <string>

namespace ising_holes::test {

/// A temporary folder, removed with all that it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

/// Throws if the file cannot be opened.
std::string contents(const std::filesystem::path& file);
void put(const std::filesystem::path& file, const std::string& text);

}  // namespace ising_holes::test
