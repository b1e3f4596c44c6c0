#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "app/store/column.hpp"

namespace ising_holes::store {

using Attribute = std::variant<std::int64_t, double, std::string>;

/// An HDF5 file of one-dimensional datasets. Any thread may use one: calls into the library take
/// turns. It takes no file lock and stores no times, so equal contents give equal bytes.
/// Every failure is a FileError.
class Hdf5File {
 public:
  enum class Mode { read, create };

  Hdf5File(Path file, Mode mode);
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  /// A written file must be closed by this call, which reports a full disk.
  void close();

  void add_group(const std::string& name);
  /// `object` is "/" for the file itself.
  void set(const std::string& object, const std::string& name, const Attribute& value);
  /// An attribute of the file itself.
  [[nodiscard]] std::optional<Attribute> find(const std::string& name) const;

  /// A dataset of 64-bit integers, of doubles, or of strings.
  template <class Number>
  void add(const std::string& name, const std::vector<Number>& values);
  void add(const std::string& name, const std::vector<std::string>& values);

  /// Room for signed integers of 2, 4 or 8 bytes, to be filled once the file is closed.
  Column add_integers(const std::string& name, std::int64_t length, int bytes);
  /// The same for floating-point numbers of 4 or 8 bytes.
  Column add_reals(const std::string& name, std::int64_t length, int bytes);

  [[nodiscard]] Column column(const std::string& name) const;
  template <class Number>
  void read(const std::string& name, std::vector<Number>& values) const;

 private:
  class Call;

  Path file_;
  Mode mode_;
  std::int64_t id_ = -1;
};

}  // namespace ising_holes::store
