#include "app/store/column.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <string>

#include "model/error.hpp"

namespace ising_holes::store {
namespace {

template <class Stored>
void copy_little_endian(const void* from, void* to) {
  std::memcpy(to, from, sizeof(Stored));
  if constexpr (std::endian::native == std::endian::big)
    std::reverse(static_cast<char*>(to), static_cast<char*>(to) + sizeof(Stored));
}

template <class Stored, class Value>
void read_as(const Descriptor& file, const Column& column, std::int64_t first,
             std::span<Value> values) {
  file.seek(column.offset + first * column.bytes);
  const std::string bytes = file.read(values.size() * sizeof(Stored));
  if (first + std::ssize(values) > column.length || bytes.size() < values.size() * sizeof(Stored))
    throw FileError(file.path().string() +
                    " is damaged: it holds fewer measurements than the sweeps in its name. Restore "
                    "it from a backup");
  for (std::size_t i = 0; i < values.size(); ++i) {
    Stored stored{};
    copy_little_endian<Stored>(&bytes[i * sizeof(Stored)], &stored);
    values[i] = stored;
  }
}

template <class Stored, class Value>
void write_as(const Descriptor& file, const Column& column, std::int64_t first,
              std::span<const Value> values) {
  std::string bytes(values.size() * sizeof(Stored), '\0');
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto stored = static_cast<Stored>(values[i]);
    copy_little_endian<Stored>(&stored, &bytes[i * sizeof(Stored)]);
  }
  file.seek(column.offset + first * column.bytes);
  file.write(bytes);
}

}  // namespace

void Column::read(const Descriptor& file, std::int64_t first,
                  std::span<std::int64_t> values) const {
  if (bytes == 2) return read_as<std::int16_t>(file, *this, first, values);
  if (bytes == 4) return read_as<std::int32_t>(file, *this, first, values);
  read_as<std::int64_t>(file, *this, first, values);
}

void Column::read(const Descriptor& file, std::int64_t first, std::span<double> values) const {
  if (bytes == 4) return read_as<float>(file, *this, first, values);
  read_as<double>(file, *this, first, values);
}

void Column::write(const Descriptor& file, std::int64_t first,
                   std::span<const std::int64_t> values) const {
  if (bytes == 2) return write_as<std::int16_t>(file, *this, first, values);
  if (bytes == 4) return write_as<std::int32_t>(file, *this, first, values);
  write_as<std::int64_t>(file, *this, first, values);
}

void Column::write(const Descriptor& file, std::int64_t first,
                   std::span<const double> values) const {
  if (bytes == 4) return write_as<float>(file, *this, first, values);
  write_as<double>(file, *this, first, values);
}

}  // namespace ising_holes::store
