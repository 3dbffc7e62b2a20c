// Tells what a file is from its first bytes, so that a refusal can say more than "bad file".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace durer {

/// Such as "a ZIP archive (unpack it first)". Nothing for text of no known kind, which may be an OBJ.
std::optional<std::string> describe_content(std::string_view first_bytes);

}  // namespace durer
