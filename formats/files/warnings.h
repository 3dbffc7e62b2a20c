// What was skipped or guessed while reading. Repeats are counted, not listed.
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

  /// Counts a repeat and returns true if this kind is known, so that the caller need not word it.
  bool count_repeat(std::string_view kind);

  /// Adds those of a later piece of the same reading, whose line numbers start after `lines_before`.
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

  /// Each as "file:line: text (and 3 more like it)".
  [[nodiscard]] std::vector<std::string> messages() const;

 private:
  void add(Entry entry);

  std::vector<Entry> entries_;
};

/// How many missing or unreadable files are each named before the rest are counted.
inline constexpr size_t kFilesListed = 50;

/// Text from a file, made printable and put in quotation marks.
std::string in_quotes(std::string_view text);

}  // namespace durer
