#include "formats/files/warnings.h"

#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {

void Warnings::add(std::string_view kind, const std::string& file, std::uint64_t line, const std::string& text,
                   size_t listed) {
  add({kind, file, line, text, listed, 0});
}

void Warnings::add(Entry entry) {
  size_t of_kind = 0;
  for (Entry& known : entries_) {
    if (known.kind == entry.kind && (known.text == entry.text || ++of_kind == entry.listed)) {
      known.repeats += 1 + entry.repeats;
      return;
    }
  }
  entries_.push_back(std::move(entry));
}

bool Warnings::count_repeat(std::string_view kind) {
  for (Entry& known : entries_) {
    if (known.kind == kind) {
      ++known.repeats;
      return true;
    }
  }
  return false;
}

void Warnings::merge(const Warnings& later, std::uint64_t lines_before) {
  for (Entry entry : later.entries_) {
    if (entry.line != 0) entry.line += lines_before;
    add(std::move(entry));
  }
}

std::vector<std::string> Warnings::messages() const {
  std::vector<std::string> all;
  for (const Entry& entry : entries_) {
    const std::string more = entry.repeats == 0 ? "" : " (and " + with_thousands(entry.repeats) + " more like it)";
    all.push_back(place_in_file(entry.file, entry.line) + ": " + entry.text + more);
  }
  return all;
}

std::string in_quotes(std::string_view text) { return '"' + printable(text) + '"'; }

}  // namespace durer
