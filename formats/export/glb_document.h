// A glTF document under construction, with its one binary buffer.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace durer {

struct GlbDocument {
  nlohmann::json root;
  std::string buffer;

  /// Appends to one of the top-level arrays, and returns the index.
  size_t add(const char* list, nlohmann::json entry) {
    root[list].push_back(std::move(entry));
    return root[list].size() - 1;
  }
  size_t add_view(std::string_view bytes) {
    const size_t view =
        add("bufferViews", {{"buffer", 0}, {"byteOffset", buffer.size()}, {"byteLength", bytes.size()}});
    buffer.append(bytes).append((4 - bytes.size() % 4) % 4, '\0');
    return view;
  }
};

}  // namespace durer
