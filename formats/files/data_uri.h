// Data that a file holds in place of another file's name (RFC 2397).
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace durer {

bool is_data_uri(std::string_view uri);
/// Whatever its media type. None if it is damaged.
std::optional<std::string> data_of_uri(std::string_view uri);

/// A % that two hexadecimal digits do not follow stays as it is.
std::string percent_decoded(std::string_view text);

}  // namespace durer
