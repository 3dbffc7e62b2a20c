#include "formats/gltf/gltf_document.h"

#include <algorithm>
#include <cstring>
#include <nlohmann/json.hpp>
#include <set>

#include "formats/files/data_uri.h"
#include "formats/files/names.h"
#include "formats/gltf/gltf_compression.h"
#include "formats/mesh/plain_mesh.h"
#include "formats/reader/format.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr const char* kFirstVersion = "it is glTF 1.0, and only 2.0 is read";

constexpr std::array<std::string_view, 28> kKnownExtensions{
    "EXT_mesh_gpu_instancing", "EXT_meshopt_compression", "EXT_texture_webp", "KHR_draco_mesh_compression",
    "KHR_gaussian_splatting", "KHR_lights_punctual", "KHR_materials_anisotropy", "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength", "KHR_materials_ior", "KHR_materials_iridescence",
    "KHR_materials_pbrSpecularGlossiness", "KHR_materials_sheen", "KHR_materials_specular",
    "KHR_materials_transmission", "KHR_materials_unlit", "KHR_materials_variants", "KHR_materials_volume",
    "KHR_mesh_quantization", "KHR_meshopt_compression", "KHR_node_visibility", "KHR_texture_basisu",
    "KHR_texture_transform",
    // A texture that has no fallback image gets a warning where it is used.
    "EXT_texture_avif", "MSFT_texture_dds",
    // These extensions do not affect the image.
    "CESIUM_primitive_outline", "KHR_xmp", "KHR_xmp_json_ld"};

uint32_t word_at(std::string_view bytes, size_t offset) {
  uint32_t value = 0;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

/// The nesting limit is far above what the specification needs, and bounds the depth of any recursion.
bool is_nested_too_deeply(std::string_view json) {
  constexpr int kDeepest = 100;
  int depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < json.size() && depth <= kDeepest; ++i) {
    if (json[i] == '\\')
      ++i;
    else if (json[i] == '"')
      in_string = !in_string;
    else if (!in_string)
      depth += json[i] == '[' || json[i] == '{' ? 1 : json[i] == ']' || json[i] == '}' ? -1 : 0;
  }
  return depth > kDeepest;
}

struct GlbChunks {
  std::string_view json;
  std::string_view binary;
};

GlbChunks chunks_of(std::string_view bytes, const std::string& file) {
  constexpr size_t kHeaderBytes = 12;
  constexpr size_t kChunkHeaderBytes = 8;
  if (bytes.size() >= 8 && word_at(bytes, 4) == 1) throw FileError(file, kFirstVersion);
  if (bytes.size() < kHeaderBytes + kChunkHeaderBytes || bytes.size() < word_at(bytes, 8))
    throw FileError(file, "it is cut short");
  if (word_at(bytes, 4) != 2) throw FileError(file, "it is not glTF 2.0, which is the only version that is read");
  GlbChunks chunks;
  for (std::string_view rest = bytes.substr(kHeaderBytes); rest.size() >= kChunkHeaderBytes && chunks.binary.empty();) {
    const std::string_view type = rest.substr(4, 4);
    const std::string_view chunk = rest.substr(kChunkHeaderBytes, word_at(rest, 0));
    if (type == "JSON" && chunks.json.empty()) chunks.json = chunk;
    if (type.starts_with("BIN")) chunks.binary = chunk;
    rest.remove_prefix(kChunkHeaderBytes + chunk.size());
  }
  return chunks;
}

GltfValue meshopt_of(GltfValue value) {
  const GltfValue first = value.extension("EXT_meshopt_compression");
  return first ? first : value.extension("KHR_meshopt_compression");
}

}  // namespace

GltfDocument::GltfDocument(std::filesystem::path path, FileSource& files, Warnings& warnings)
    : path_(std::move(path)), file_(display_name(path_)), files_(files) {
  const std::unique_ptr<std::istream> stream = files.open(path_);
  check_model_size(*stream, file_);
  const std::optional<std::string> content = describe_content(first_bytes(*stream, 1024));
  if (!content || content->find("glTF") == std::string::npos)
    throw WrongFormat(file_, "it is not a glTF model but " + content.value_or("text"));
  if (size_of(*stream) >= uint64_t{1} << 32) throw FileError(file_, "it is larger than glTF's limit of 4 GiB");
  std::string bytes = all_bytes(*stream);
  const GlbChunks chunks =
      bytes.starts_with("glTF") ? chunks_of(keep(std::exchange(bytes, {})), file_) : GlbChunks{bytes, {}};
  parse(chunks.json);
  check_extensions(warnings);
  read_buffers(chunks.binary);
}

void GltfDocument::parse(std::string_view text) {
  std::string converted;
  if (const TextEncoding encoding = detect_encoding(text.substr(0, 1024)); encoding.unit_bytes > 1) {
    text.remove_prefix(encoding.mark_bytes);
    decode_text(text, encoding, converted);
    text = converted;
  } else if (!is_utf8(text)) {
    text = converted = likeliest_reading(text);
  }
  if (is_nested_too_deeply(text)) throw FileError(file_, "its JSON is nested too deeply");
  try {
    json_ = std::make_shared<nlohmann::json>(nlohmann::json::parse(text));
  } catch (const nlohmann::json::exception& error) {
    const std::string_view cause = error.what();
    throw FileError(file_, "it is not valid glTF 2.0: " + printable(trim(cause.substr(cause.find(']') + 1))));
  }
  // glTF 1 has objects where glTF 2 has arrays, and need not state its version.
  const GltfValue version = root()["asset"]["version"];
  if (version.text().starts_with('1') || version.number(0) == 1 ||
      (!version && root()["meshes"] && root()["meshes"].size() == 0))
    throw FileError(file_, kFirstVersion);
  if (!version.text().starts_with('2') && version.number(0) != 2)
    throw FileError(file_, "it is not glTF 2.0, which is the only version that is read");
}

void GltfDocument::check_extensions(Warnings& warnings) const {
  std::set<std::string_view> named;
  for (const bool is_required : {true, false}) {
    for (const GltfValue entry : root()[is_required ? "extensionsRequired" : "extensionsUsed"].entries()) {
      const std::string_view name = entry.text();
      if (std::count(kKnownExtensions.begin(), kKnownExtensions.end(), name) > 0 || !named.insert(name).second)
        continue;
      if (is_required && name.ends_with("_compression"))
        throw FileError(file_, "it needs the extension " + printable(name) +
                                   ", which is not supported; export it without that compression");
      warnings.add("extension", file_, 0, "the extension " + printable(name) + " is not supported, and is ignored",
                   kFilesListed);
    }
  }
  if (const std::string_view min_value = root()["asset"]["minVersion"].text(); !min_value.empty() && min_value != "2.0")
    warnings.add("version", file_, 0, "it asks for glTF " + printable(min_value) + ", and is read as 2.0");
}

void GltfDocument::read_buffers(std::string_view binary_chunk) {
  std::map<std::filesystem::path, std::string_view> read;
  for (const GltfValue buffer : root()["buffers"].entries()) {
    const std::string_view uri = buffer["uri"].text();
    std::string_view& bytes = buffers_.emplace_back();
    // A fallback buffer is only for readers that cannot decompress.
    if (meshopt_of(buffer)["fallback"].is_true()) continue;
    if (uri.empty()) {
      if (buffers_.size() == 1) bytes = binary_chunk;
    } else if (is_data_uri(uri)) {
      std::optional<std::string> data = data_of_uri(uri);
      if (!data) throw FileError(file_, "the data of buffer " + std::to_string(buffers_.size() - 1) + " is damaged");
      bytes = keep(std::move(*data));
    } else {
      const std::optional<std::filesystem::path> found = files_.find(uri, path_);
      if (!found) throw FileError(file_, "its buffer " + in_quotes(uri) + " was not found");
      const auto [entry, is_new] = read.try_emplace(*found);
      if (is_new) entry->second = keep(all_bytes(*files_.open(*found)));
      bytes = entry->second;
      if (bytes.size() < buffer["byteLength"].index().value_or(0))
        throw FileError(file_, "its buffer " + in_quotes(uri) + " is cut short");
    }
  }
}

std::string_view GltfDocument::bytes_of_range(GltfValue range, size_t view) const {
  const size_t buffer = range["buffer"].index().value_or(SIZE_MAX);
  const size_t offset = range["byteOffset"].index().value_or(0);
  const size_t length = range["byteLength"].index().value_or(SIZE_MAX);
  if (buffer >= buffers_.size() || offset > buffers_[buffer].size() || length > buffers_[buffer].size() - offset)
    throw FileError(file_, "buffer view " + std::to_string(view) + " does not lie within a buffer");
  return buffers_[buffer].substr(offset, length);
}

std::string_view GltfDocument::bytes_of_view(GltfValue index) const {
  const size_t number = index.index().value_or(0);
  const GltfValue view = root()["bufferViews"][index];
  const GltfValue packed = meshopt_of(view);
  if (!packed) return bytes_of_range(view, number);
  if (decompressed_.count(number) == 0)
    decompressed_.emplace(number, keep(decode_meshopt(packed, bytes_of_range(packed, number), file_)));
  return decompressed_.at(number);
}

std::unique_ptr<std::istream> GltfDocument::open_image(GltfValue image) const {
  if (image["bufferView"]) return open_memory(bytes_of_view(image["bufferView"]));
  const std::string_view uri = image["uri"].text();
  if (is_data_uri(uri)) {
    std::optional<std::string> data = data_of_uri(uri);
    if (!data) throw FileError(file_, "its data is damaged");
    return open_memory(keep(std::move(*data)));
  }
  if (const auto found = uri.empty() ? std::nullopt : files_.find(uri, path_)) return files_.open(*found);
  throw FileError(file_, "it was not found");
}

}  // namespace durer
