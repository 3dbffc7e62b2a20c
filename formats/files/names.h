// Handles names from files that declare no encoding. No code page is guessed: each is tried, and the decoding that
// matches a real file or material is used.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace durer {

/// Lists the possible decodings of a name. The name itself comes first if it is valid UTF-8, which a short legacy name
/// can be by chance. The common legacy code pages follow, Western first.
std::vector<std::string> readings_of(std::string_view name);

/// Returns a form that is equal for names that differ only in letter case or in Unicode normalisation, which macOS
/// changes.
std::string folded(std::string_view utf8);

/// Lists the paths that a file name in a model may mean, in UTF-8 and with forward slashes.
std::vector<std::string> spellings_of(std::string_view written);
/// Returns folded(), with each space replaced by an underscore, as some exporters write them.
std::string loose_form(std::string_view name);

/// Returns the most likely decoding, for use in messages.
std::string likeliest_reading(std::string_view name);

/// Returns the name trimmed and without surrounding quotation marks.
std::string_view unquoted(std::string_view name);

}  // namespace durer
