#include "app/study/key_error.hpp"

#include <fmt/format.h>

#include <utility>

#include "app/study/settings.hpp"

namespace ising_holes::study {
namespace {

std::string remedy_for_program(const Fault& fault) {
  const std::string_view section = section_of(fault.key);
  switch (fault.remedy) {
    case Remedy::none:
      break;
    case Remedy::add_key:
      return fmt::format("add it under [{}]", section);
    case Remedy::move_key:
      return section.empty() ? "it belongs at the top, before any [section]"
                             : fmt::format("it belongs under [{}]", section);
    case Remedy::write_section:
      return fmt::format("write [{}] once, with its keys below it", fault.key);
    case Remedy::write_number:
      return "write a number, without quotes";
    case Remedy::write_text:
      return "put text in quotes";
    case Remedy::write_truth:
      return "write true or false, without quotes";
    case Remedy::write_size:
      return "write each as a pair [strips, strings], as in sizes = [[2, 12], [4, 24]]";
    case Remedy::give_one:
      return "give a single value";
    case Remedy::give_size:
      return "give one as in --size 4x24";
    case Remedy::give_range:
      return "give one as in -T 1:3:21";
  }
  return "";
}

}  // namespace

KeyError::KeyError(Fault fault)
    : InputError(message_of(fault, remedy_for_program(fault))), fault_(std::move(fault)) {}

std::string message_of(const Fault& fault, const std::string& remedy) {
  return fmt::format("{}{}{}{}{}", fault.place, fault.place.empty() ? "" : ": ", fault.cause,
                     remedy.empty() ? "" : "; ", remedy);
}

}  // namespace ising_holes::study
