#include "helpers/glb_writer.h"

namespace durer::helper {

size_t GlbWriter::add(const char* list, json entry) {
  root[list].push_back(std::move(entry));
  return root[list].size() - 1;
}

size_t GlbWriter::add_view(const void* bytes, size_t count) {
  const size_t offset = bytes_.size();
  bytes_.append(static_cast<const char*>(bytes), count).append(-count % 4, '\0');
  return add("bufferViews", {{"buffer", 0}, {"byteOffset", offset}, {"byteLength", count}});
}

size_t GlbWriter::add_floats(std::span<const float> values, const char* type, size_t width) {
  constexpr int kFloat = 5126;
  return add("accessors", {{"bufferView", add_view(values.data(), values.size_bytes())},
                           {"componentType", kFloat},
                           {"count", values.size() / width},
                           {"type", type}});
}

size_t GlbWriter::add_indices(std::span<const uint32_t> values) {
  constexpr int kUint32 = 5125;
  return add("accessors", {{"bufferView", add_view(values.data(), values.size_bytes())},
                           {"componentType", kUint32},
                           {"count", values.size()},
                           {"type", "SCALAR"}});
}

std::string GlbWriter::finish(const std::array<double, 3>& up, const std::string& units) {
  root["asset"] = {{"version", "2.0"}, {"extras", {{"up", up}, {"units", units}}}};
  add("buffers", {{"byteLength", bytes_.size()}});
  std::string text = root.dump(-1, ' ', false, json::error_handler_t::replace);
  text.append(-text.size() % 4, ' ');
  const size_t whole = 28 + text.size() + bytes_.size();
  if (whole > UINT32_MAX) throw std::runtime_error("its meshes and textures come to more than 4 GiB");
  const auto word = [](size_t value) { return std::string(reinterpret_cast<const char*>(&value), 4); };
  return bytes_.insert(0, "glTF" + word(2) + word(whole) + word(text.size()) + "JSON" + text + word(bytes_.size()) +
                              std::string("BIN\0", 4));
}

}  // namespace durer::helper
