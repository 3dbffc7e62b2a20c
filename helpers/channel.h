// A helper's side of formats/helper/protocol.h.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace durer::helper {

/// Requests a file from Durer, or the model itself if `name` is empty.
std::optional<std::string> request_file(const std::string& name);
void warn(const std::string& text);

/// Implements main(). `convert` receives the format's extension, and returns GLB or throws.
int run(int argc, char** argv, const std::function<std::string(const std::string& extension)>& convert);

}  // namespace durer::helper
