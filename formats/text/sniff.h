// Tells what a file is from its first bytes, so that a refusal can say more than "bad file".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace durer {

/// Such as "a ZIP archive (unpack it first)". Nothing for text of no known kind, which may be an OBJ.
std::optional<std::string> describe_content(std::string_view first_bytes);

/// The same, only for what stands in for a file that was not fetched: a web page, a pointer or zeros.
std::optional<std::string> describe_failed_download(std::string_view first_bytes);

/// The same for a model of a kind that is not read, by its extension with the dot, in lower case. It says what to
/// export.
std::optional<std::string> describe_extension(std::string_view extension);

}  // namespace durer
