#include "app/cli/progress_bar.hpp"

#include <fmt/format.h>

#include <cmath>

#include "app/cli/output.hpp"
#include "app/report/tables/text.hpp"

namespace ising_holes::cli {
namespace {

constexpr std::string_view clear_line = "\r\033[K";
constexpr int width = 30;

}  // namespace

ProgressBar::ProgressBar() : visible_(is_terminal(stderr)) {}

ProgressBar::~ProgressBar() {
  if (visible_) print_status(clear_line);
}

void ProgressBar::show(double done, double fraction) {
  if (!visible_ || Clock::now() - drawn_ < std::chrono::milliseconds(100)) return;
  drawn_ = Clock::now();
  const double elapsed = std::chrono::duration<double>(drawn_ - start_).count();
  const std::string left =
      elapsed > 0.5 && fraction > 0
          ? report::duration_text(elapsed * (1 - fraction) / fraction) + " left"
          : "";
  print_status(fmt::format("{}[{:{}}] {:3.0f}%  {}", clear_line,
                           std::string(static_cast<std::size_t>(done * width), '#'), width,
                           std::floor(100 * done), left));
}

}  // namespace ising_holes::cli
