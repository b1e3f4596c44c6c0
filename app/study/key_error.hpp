#pragma once

#include <string>

#include "model/error.hpp"

namespace ising_holes::study {

/// What would put a value right, where the words for that depend on how the value was given. Both
/// are empty if the cause says it all.
struct Remedy {
  std::string for_program{};  ///< For a study file or the command line.
  std::string for_python{};
};

/// A fault in one key of a study, or in one argument of a call.
struct Fault {
  std::string cause{};
  Remedy remedy{};
  std::string key{};    ///< The proper name, such as "sweeps".
  std::string place{};  ///< Where it stood, such as "study.toml:12: Sweeps". It may be empty.
};

/// Its message is "PLACE: CAUSE; REMEDY", without the parts that are empty.
class KeyError : public InputError {
 public:
  explicit KeyError(const Fault& fault)
      : InputError(message(fault.place, fault.cause, fault.remedy.for_program)), fault_(fault) {}

  [[nodiscard]] const Fault& fault() const { return fault_; }

  /// There the key stands for a missing place, since it is the name of an argument.
  [[nodiscard]] std::string message_for_python() const {
    return message(fault_.place.empty() ? fault_.key : fault_.place, fault_.cause,
                   fault_.remedy.for_python);
  }

 private:
  static std::string message(const std::string& place, const std::string& cause,
                             const std::string& remedy) {
    return (place.empty() ? "" : place + ": ") + cause + (remedy.empty() ? "" : "; " + remedy);
  }

  Fault fault_;
};

/// Returns what `read` does. An InputError of that becomes a KeyError with this key and place.
template <class Read>
auto at_key(const std::string& key, const std::string& place, Read read) {
  try {
    return read();
  } catch (const KeyError& error) {
    throw KeyError({error.fault().cause, error.fault().remedy, key, place});
  } catch (const InputError& error) {
    throw KeyError({error.what(), {}, key, place});
  }
}

}  // namespace ising_holes::study
