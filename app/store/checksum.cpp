#include "app/store/checksum.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>

namespace ising_holes::store {
namespace {

constexpr std::int64_t line_length = 55;

std::string length_part(std::int64_t length) {
  return fmt::format("\nising-holes bytes={:020} ", length);
}

/// Reads `length` bytes from where the file stands.
std::string checksum_line(const Descriptor& file, std::int64_t length) {
  constexpr std::int64_t part_length = 1 << 18;
  std::uint32_t crc = 0;
  for (std::int64_t done = 0; done < length; done += part_length) {
    crc = checksum(file.read(std::min(part_length, length - done)), crc);
  }
  return fmt::format("{}crc32={:08x}\n", length_part(length), crc);
}

}  // namespace

std::uint32_t checksum(std::string_view bytes, std::uint32_t earlier) {
  return static_cast<std::uint32_t>(
      crc32_z(earlier, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

void append_checksum(const Path& file) {
  const Descriptor descriptor(file, O_RDWR);
  descriptor.write(checksum_line(descriptor, descriptor.size()));
}

bool is_intact(const Path& file) {
  const Descriptor descriptor(file, O_RDONLY);
  const std::string expected = checksum_line(descriptor, descriptor.size() - line_length);
  return descriptor.read(line_length) == expected;
}

std::string stored_checksum(const Descriptor& file) {
  file.seek(std::max<std::int64_t>(0, file.size() - line_length));
  return file.read(line_length);
}

bool is_whole(const Path& file) {
  const Descriptor descriptor(file, O_RDONLY);
  return stored_checksum(descriptor).starts_with(length_part(descriptor.size() - line_length));
}

}  // namespace ising_holes::store
