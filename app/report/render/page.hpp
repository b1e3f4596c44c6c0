#pragma once

#include <string>
#include <utility>
#include <vector>

#include "analysis/comparison/results.hpp"

namespace ising_holes::report {

struct Image {
  std::string name;  ///< Of its files in figures/.
  std::string caption;
  std::string note;
  std::string svg;
};

/// What the page shows beside the results. All of it is plain text, and is shown as it is.
struct Page {
  std::string title{};
  std::string lead{};  ///< The name of the image that stands at the top.
  std::vector<Image> overview{};
  std::vector<std::pair<Geometry, std::vector<Image>>> geometries{};
  std::vector<std::string> omissions{};  ///< What was left out, and why.
  std::string version{};
  std::string study_file{};
  std::string next_work{};  ///< What next.toml takes, if there is one.
};

/// One HTML file that needs no other and runs no script.
std::string to_html(const analysis::Results& results, const Page& page);

}  // namespace ising_holes::report
