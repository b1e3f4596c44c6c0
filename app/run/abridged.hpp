#pragma once

#include <string>
#include <vector>

namespace ising_holes::run {

/// The texts of all the items of a short list, or of the ends of a long one.
template <class Item, class Text>
std::string abridged(const std::vector<Item>& items, std::size_t most, const char* separator,
                     Text text_of) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const bool is_shown = items.size() <= most || i + 2 < most || i + 1 == items.size();
    if (is_shown) text.append(i == 0 ? "" : separator).append(text_of(items[i]));
    if (!is_shown && i + 2 == most) text.append(separator).append("...");
  }
  return text;
}

}  // namespace ising_holes::run
