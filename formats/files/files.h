// Opening and writing files, with errors that say why.
#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <string_view>

namespace durer {

/// Returns a path in the form in which messages show it.
std::string display_name(const std::filesystem::path& path);

/// Throws FileError for anything but a readable regular file: a pipe or a device could block forever.
std::unique_ptr<std::istream> open_regular_file(const std::filesystem::path& path);

/// Returns a stream over bytes that must outlive it.
std::unique_ptr<std::istream> open_memory(std::string_view bytes);

/// Returns a stream that owns its bytes.
std::unique_ptr<std::istream> open_own_memory(std::string bytes);

/// Both of these leave the stream at its start.
std::uint64_t size_of(std::istream& stream);
std::string first_bytes(std::istream& stream, size_t max_value);

inline std::string all_bytes(std::istream& stream) { return first_bytes(stream, static_cast<size_t>(size_of(stream))); }

/// Reads a whole file. Throws FileError.
std::string read_whole_file(const std::filesystem::path& path);

/// Throws the FileError that write_file() would throw if the folder is missing, so that long work is not wasted.
void check_writable(const std::filesystem::path& path);

/// Writes under a temporary name and renames, so that a failure leaves any earlier file whole. Throws FileError.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Writes a new file in `folder`, named `stem`_001`extension` or with the first higher number that is free. Returns the
/// path.
std::filesystem::path write_new_file(const std::filesystem::path& folder, const std::string& stem,
                                     const std::string& extension, std::string_view bytes);

/// Returns `stem`_007 for the number 7, with at least `digits` digits.
std::string numbered_name(const std::string& stem, int number, size_t digits);

}  // namespace durer
