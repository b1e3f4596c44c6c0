#pragma once

#include <string>

#include "model/error.hpp"

namespace ising_holes::study {

/// What would put a value right, where the words for that depend on how the value was given.
enum class Remedy {
  none,  ///< The cause says it all, in words that suit every front end.
  add_key,
  move_key,
  write_section,
  write_number,
  write_text,
  write_truth,
  write_size,
  give_one,
  give_size,
  give_range
};

/// A fault in one key of a study, or in one argument of a call.
struct Fault {
  std::string cause{};
  Remedy remedy = Remedy::none;
  std::string key{};    ///< The proper name, such as "sweeps".
  std::string place{};  ///< Where it stood, such as "study.toml:12: Sweeps". It may be empty.
};

/// The message words the remedy for a study file and the command line. Any other front end words
/// its own from fault().
class KeyError : public InputError {
 public:
  explicit KeyError(Fault fault);

  [[nodiscard]] const Fault& fault() const { return fault_; }

 private:
  Fault fault_;
};

/// "PLACE: CAUSE; REMEDY", without the parts that are empty.
std::string message_of(const Fault& fault, const std::string& remedy);

/// Returns what `read` does. An InputError of that becomes a KeyError with this key and place.
template <class Read>
auto at_key(const std::string& key, const std::string& place, Read read) {
  try {
    return read();
  } catch (const KeyError& error) {
    throw KeyError({error.fault().cause, error.fault().remedy, key, place});
  } catch (const InputError& error) {
    throw KeyError({error.what(), Remedy::none, key, place});
  }
}

}  // namespace ising_holes::study
