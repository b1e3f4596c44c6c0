#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "app/cli/command.hpp"

namespace ising_holes::cli {

const Argument<Format> format_argument{{"format", "table|csv|json", "Default: table", "table"},
                                       api::choice_of<Format>({"table", "csv", "json"})};

const Argument<api::Path> folder_argument{
    {"folder", "DIR", "The folder that run wrote", "", Option::required, "DIR"}, as_path};

api::Path as_path(const api::Value& value) {
  const std::string path = study::as_text(value);
  if (path.empty()) throw InputError("the path is empty");
  // A shell replaces ~ and ~USER too, but not after the = of --out=~/x, nor in quotes.
  if (!path.starts_with('~')) return path;
  const std::size_t end = std::min(path.find('/'), path.size());
  const std::string user = path.substr(1, end - 1);
  const char* home = user.empty() ? std::getenv("HOME") : nullptr;
  if (home == nullptr || *home == '\0') {
    const passwd* account = user.empty() ? getpwuid(getuid()) : getpwnam(user.c_str());
    if (account == nullptr) return path;
    home = account->pw_dir;
  }
  return home + path.substr(end);
}

}  // namespace ising_holes::cli
