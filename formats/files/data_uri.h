// Data URIs (RFC 2397), which embed data in place of a file name.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace durer {

bool is_data_uri(std::string_view uri);
/// Decodes a data URI of any media type. Returns nothing if it is damaged.
std::optional<std::string> data_of_uri(std::string_view uri);

/// Decodes percent escapes. A % that is not followed by two hexadecimal digits is kept.
std::string percent_decoded(std::string_view text);

}  // namespace durer
