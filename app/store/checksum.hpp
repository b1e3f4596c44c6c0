#pragma once

#include "app/store/files.hpp"

/// A line at the end of a file with the length and CRC-32 of all that precedes it. HDF5 ignores
/// it. Unlike HDF5's own checksums it covers every byte, and shows edits made through the library.
namespace ising_holes::store {

/// CRC-32, continued from that of earlier bytes.
std::uint32_t checksum(std::string_view bytes, std::uint32_t earlier = 0);

void append_checksum(const Path& file);

/// Is the file as it was when its checksum was appended?
bool is_intact(const Path& file);

/// Its last line, by which a file can be told from another that has replaced it.
std::string stored_checksum(const Descriptor& file);

/// Is it of the right length? This reads only the last line.
bool is_whole(const Path& file);

}  // namespace ising_holes::store
