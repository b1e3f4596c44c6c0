#include "app/cli/command.hpp"

namespace ising_holes::cli {

const Argument<Format> format_argument{
    {"format", "table|csv|json|latex", "Default: table; latex prints the same tables for LaTeX",
     "table"},
    api::choice_of<Format>({"table", "csv", "json", "latex"})};

const Argument<api::Path> folder_argument{
    {"folder", "DIR", "The folder that run wrote", "", Option::required, "DIR"}, as_path};

api::Path as_path(const api::Value& value) {
  const std::string path = study::as_text(value);
  if (path.empty()) throw InputError("the path is empty");
  return api::with_home_folder(path);
}

}  // namespace ising_holes::cli
