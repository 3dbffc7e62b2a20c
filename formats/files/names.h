// Names from files, whose encoding nothing declares. No code page is guessed: each is tried, and the reading that
// matches a real file or material is the right one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace durer {

/// The name itself if it is UTF-8, as a short legacy name can be by chance; then what it says in each common legacy
/// code page, Western first.
std::vector<std::string> readings_of(std::string_view name);

/// The same for names that differ only in letter case or in Unicode normalisation, which macOS changes.
std::string folded(std::string_view utf8);

/// What the name of a file, as a model has it, may mean: in UTF-8, with forward slashes.
std::vector<std::string> spellings_of(std::string_view written);
/// folded(), with an underscore for each space, as some exporters write them.
std::string loose_form(std::string_view name);

/// For messages.
std::string likeliest_reading(std::string_view name);

/// Trimmed, and without quotation marks around it.
std::string_view unquoted(std::string_view name);

}  // namespace durer
