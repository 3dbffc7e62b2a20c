// Opening and writing files, with errors that say why.
#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <string_view>

namespace durer {

/// The path as it is shown in messages.
std::string display_name(const std::filesystem::path& path);

/// Throws FileError for anything but a readable regular file: a pipe or a device could block for ever.
std::unique_ptr<std::istream> open_regular_file(const std::filesystem::path& path);

/// A stream over bytes that must outlive it.
std::unique_ptr<std::istream> open_memory(std::string_view bytes);

/// The same for bytes that it keeps.
std::unique_ptr<std::istream> open_own_memory(std::string bytes);

/// Both leave the stream at its start.
std::uint64_t size_of(std::istream& stream);
std::string first_bytes(std::istream& stream, size_t most);

inline std::string all_bytes(std::istream& stream) { return first_bytes(stream, static_cast<size_t>(size_of(stream))); }

/// Throws FileError.
std::string read_whole_file(const std::filesystem::path& path);

/// Throws the FileError that write_file() would if the folder is missing, so that long work is not done in vain.
void check_writable(const std::filesystem::path& path);

/// Writes under a temporary name and renames, so that a failure leaves any earlier file whole. Throws FileError.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// The same, as `stem`_001`extension` in `folder` or with the first higher number that is free. Returns the path.
std::filesystem::path write_new_file(const std::filesystem::path& folder, const std::string& stem,
                                     const std::string& extension, std::string_view bytes);

/// `stem`_007 for 7, with at least `digits` digits.
std::string numbered_name(const std::string& stem, int number, size_t digits);

}  // namespace durer
