// Tells what a file is from its first bytes, so that a refusal can say more than "bad file".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace durer {

/// Describes the content, for example as "a ZIP archive (unpack it first)". Returns nothing for unrecognised text,
/// which may be an OBJ.
std::optional<std::string> describe_content(std::string_view first_bytes);

/// Describes the content only if it is the result of a failed download: a web page, an LFS pointer or zeros.
std::optional<std::string> describe_failed_download(std::string_view first_bytes);

/// Describes an unsupported model format and what to export instead. The extension has its dot and is in lower case.
std::optional<std::string> describe_extension(std::string_view extension);

}  // namespace durer
