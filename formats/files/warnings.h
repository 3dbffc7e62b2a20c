// Collects warnings about what was skipped or guessed while reading. Repeats are counted, not listed.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace durer {

class Warnings {
 public:
  /// Records the first `listed` warnings of a kind and counts the rest. `kind` must be a literal.
  void add(std::string_view kind, const std::string& file, std::uint64_t line, const std::string& text,
           size_t listed = 1);

  /// If this kind is already recorded, this counts a repeat and returns true, so that the caller need not format the
  /// text.
  bool count_repeat(std::string_view kind);

  /// Adds the warnings of a later block of the same file, whose line numbers start after `lines_before`.
  void merge(const Warnings& later, std::uint64_t lines_before = 0);

  struct Entry {
    std::string_view kind;
    std::string file;
    std::uint64_t line = 0;
    std::string text;
    size_t listed = 1;
    std::uint64_t repeats = 0;
  };
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// Formats each warning as "file:line: text (and 3 more like it)".
  [[nodiscard]] std::vector<std::string> messages() const;

 private:
  void add(Entry entry);

  std::vector<Entry> entries_;
};

/// How many missing or unreadable files are each named before the rest are counted.
inline constexpr size_t kFilesListed = 50;

/// Makes text from a file printable, and puts it in quotation marks.
std::string in_quotes(std::string_view text);

}  // namespace durer
