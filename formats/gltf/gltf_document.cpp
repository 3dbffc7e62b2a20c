#include "formats/gltf/gltf_document.h"

#include <algorithm>

#include "formats/files/limits.h"
#include "formats/format.h"
#include "formats/mesh/plain_mesh.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr size_t kGlbHeaderBytes = 20;

template <class T>
T read_at(std::string_view bytes, size_t offset) {
  T value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

double read_component(std::string_view bytes, size_t offset, int type, bool normalised) {
  const auto whole = [&](auto value) {
    return normalised ? std::max(static_cast<double>(value) / std::numeric_limits<decltype(value)>::max(), -1.0)
                      : value;
  };
  switch (type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE: return whole(read_at<int8_t>(bytes, offset));
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: return whole(read_at<uint8_t>(bytes, offset));
    case TINYGLTF_COMPONENT_TYPE_SHORT: return whole(read_at<int16_t>(bytes, offset));
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: return whole(read_at<uint16_t>(bytes, offset));
    case TINYGLTF_COMPONENT_TYPE_FLOAT: return read_at<float>(bytes, offset);
    case TINYGLTF_COMPONENT_TYPE_DOUBLE: return read_at<double>(bytes, offset);
    default: return whole(read_at<uint32_t>(bytes, offset));
  }
}

/// tinygltf copies nested values by recursion, which a deep enough file would take past the stack.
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

/// The JSON of a binary file.
std::string_view json_chunk(std::string_view bytes, const std::string& file) {
  if (bytes.size() < kGlbHeaderBytes || bytes.size() < read_at<uint32_t>(bytes, 8))
    throw FileError(file, "it is cut short");
  if (read_at<uint32_t>(bytes, 4) != 2)
    throw FileError(file, "it is not glTF 2.0, which is the only version that is read");
  return bytes.substr(kGlbHeaderBytes, read_at<uint32_t>(bytes, 12));
}

/// Embedded images are only kept, to be decoded if a material uses them.
bool keep_image_bytes(tinygltf::Image* image, int /*index*/, std::string* /*error*/, std::string* /*warning*/,
                      int /*width*/, int /*height*/, const unsigned char* bytes, int size, void* /*context*/) {
  if (image->bufferView < 0) image->image.assign(bytes, bytes + size);
  return true;
}

/// Every callback is set, since TinyGLTF 2.9 rejects a set that lacks one. A template, as 2.8.8 added a member.
template <class Callbacks, class Read>
Callbacks callbacks_for(Read read, void* context) {
  Callbacks callbacks{};
  callbacks.FileExists = [](const std::string& /*name*/, void* /*context*/) { return true; };
  callbacks.ExpandFilePath = [](const std::string& name, void* /*context*/) { return name; };
  callbacks.ReadWholeFile = read;
  callbacks.WriteWholeFile = [](std::string* /*error*/, const std::string& /*name*/,
                                const std::vector<unsigned char>& /*data*/, void* /*context*/) { return false; };
  if constexpr (requires { callbacks.GetFileSizeInBytes; }) {
    // Only its own limit of 2 GiB is checked against this.
    callbacks.GetFileSizeInBytes = [](size_t* size, std::string* /*error*/, const std::string& /*name*/,
                                      void* /*context*/) {
      *size = 0;
      return true;
    };
  }
  callbacks.user_data = context;
  return callbacks;
}

}  // namespace

const tinygltf::Value& gltf_member(const tinygltf::Value& object, const char* name) {
  static const tinygltf::Value kNone;
  return object.Has(name) ? object.Get(name) : kNone;
}

const tinygltf::Value& gltf_extension(const tinygltf::ExtensionMap& extensions, const char* name) {
  static const tinygltf::Value kNone;
  const auto found = extensions.find(name);
  return found == extensions.end() ? kNone : found->second;
}

double gltf_number(const tinygltf::Value& value, double fallback) {
  return value.IsNumber() ? std::clamp(value.GetNumberAsDouble(), -1e9, 1e9) : fallback;
}

dvec4 gltf_vector(const std::vector<double>& numbers, dvec4 fallback) {
  for (size_t i = 0; i < std::min<size_t>(numbers.size(), 4); ++i) fallback[static_cast<int>(i)] = numbers[i];
  return fallback;
}

dvec4 gltf_vector(const tinygltf::Value& array, const dvec4& fallback) {
  std::vector<double> numbers;
  for (size_t i = 0; i < array.ArrayLen(); ++i) numbers.push_back(gltf_number(array.Get(static_cast<int>(i)), 0));
  return gltf_vector(numbers, fallback);
}

GltfDocument::GltfDocument(std::filesystem::path path, FileSource& files, Warnings& warnings)
    : path_(std::move(path)), file_(display_name(path_)), files_(files) {
  const std::unique_ptr<std::istream> stream = files.open(path_);
  check_model_size(*stream, file_);
  const std::optional<std::string> content = describe_content(first_bytes(*stream, 1024));
  if (!content || content->find("glTF") == std::string::npos)
    throw WrongFormat(file_, "it is not a glTF model but " + content.value_or("text"));
  if (size_of(*stream) >= uint64_t{1} << 32) throw FileError(file_, "it is larger than glTF's limit of 4 GiB");
  parse(first_bytes(*stream, static_cast<size_t>(size_of(*stream))));
  check_extensions(&warnings);
}

void GltfDocument::parse(std::string bytes) {
  const bool is_binary = bytes.starts_with("glTF");
  if (const TextEncoding encoding = detect_encoding(bytes.substr(0, 1024)); !is_binary && encoding.unit_bytes > 1) {
    std::string_view rest = std::string_view(bytes).substr(encoding.mark_bytes);
    std::string text;
    decode_text(rest, encoding, text);
    bytes = std::move(text);
  }
  if (is_nested_too_deeply(is_binary ? json_chunk(bytes, file_) : bytes))
    throw FileError(file_, "its JSON is nested too deeply");

  const auto read_buffer = [](std::vector<unsigned char>* data, std::string* /*error*/, const std::string& name,
                              void* context) {
    const auto& self = *static_cast<GltfDocument*>(context);
    const std::optional<std::filesystem::path> found = self.files_.find(name, self.path_);
    if (!found) throw FileError(self.file_, "its buffer " + in_quotes(name) + " was not found");
    const std::unique_ptr<std::istream> stream = self.files_.open(*found);
    data->resize(static_cast<size_t>(size_of(*stream)));
    return static_cast<bool>(
        stream->read(reinterpret_cast<char*>(data->data()), static_cast<std::streamsize>(data->size())));
  };
  tinygltf::TinyGLTF parser;
  parser.SetImageLoader(keep_image_bytes, nullptr);
  parser.SetFsCallbacks(callbacks_for<tinygltf::FsCallbacks>(read_buffer, this));
  const auto size = static_cast<unsigned>(bytes.size());
  bytes.append(16, '\0');  // it reads a chunk's header before it checks that there is one
  std::string error;
  std::string ignored;
  try {
    if (is_binary ? parser.LoadBinaryFromMemory(&root_, &error, &ignored,
                                                reinterpret_cast<unsigned char*>(bytes.data()), size)
                  : parser.LoadASCIIFromString(&root_, &error, &ignored, bytes.data(), size, "")) {
      if (root_.asset.version.starts_with('2')) return;
    }
  } catch (const std::logic_error&) {
    error = "a buffer or an image is empty";
  }
  check_extensions(nullptr);
  if (root_.asset.version.starts_with('1')) throw FileError(file_, "it is glTF 1.0, and only 2.0 is read");
  if (error.starts_with("[json")) error.erase(0, error.find(']') + 1);
  std::replace(error.begin(), error.end(), '\n', ' ');
  throw FileError(file_, "it is not sound glTF 2.0: " + printable(trim(error)));
}

void GltfDocument::check_extensions(Warnings* warnings) const {
  constexpr std::array<std::string_view, 8> kSupported{"EXT_mesh_gpu_instancing",
                                                       "KHR_texture_transform",
                                                       "KHR_mesh_quantization",
                                                       "KHR_materials_emissive_strength",
                                                       "KHR_materials_pbrSpecularGlossiness",
                                                       "KHR_materials_transmission",
                                                       "KHR_materials_ior",
                                                       "EXT_texture_webp"};
  std::vector<std::string> names = root_.extensionsUsed;
  names.insert(names.end(), root_.extensionsRequired.begin(), root_.extensionsRequired.end());
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  for (const std::string& name : names) {
    if (std::find(kSupported.begin(), kSupported.end(), name) != kSupported.end()) continue;
    const bool is_required = std::count(root_.extensionsRequired.begin(), root_.extensionsRequired.end(), name) > 0;
    if (is_required && name.ends_with("_compression"))
      throw FileError(file_, "it needs the extension " + printable(name) +
                                 ", which is not supported; export it without compression");
    if (warnings != nullptr)
      warnings->add("extension", file_, 0, "the extension " + printable(name) + " is not supported, and is passed over",
                    kFilesListed);
  }
}

std::string_view GltfDocument::bytes_of_view(int view) const {
  const tinygltf::BufferView* range = gltf_entry(root_.bufferViews, view);
  const tinygltf::Buffer* buffer = range != nullptr ? gltf_entry(root_.buffers, range->buffer) : nullptr;
  if (buffer == nullptr || range->byteOffset > buffer->data.size() ||
      range->byteLength > buffer->data.size() - range->byteOffset)
    throw FileError(file_, "buffer view " + std::to_string(view) + " does not lie within a buffer");
  return {reinterpret_cast<const char*>(buffer->data.data()) + range->byteOffset, range->byteLength};
}

std::vector<dvec4> GltfDocument::read_elements(const tinygltf::Accessor& layout) const {
  const std::string_view bytes = bytes_of_view(layout.bufferView);
  const int components = tinygltf::GetNumComponentsInType(static_cast<uint32_t>(layout.type));
  const int component_bytes = tinygltf::GetComponentSizeInBytes(static_cast<uint32_t>(layout.componentType));
  if (components < 1 || components > 4 || component_bytes < 1) throw FileError(file_, "an accessor has the wrong type");
  const auto element_bytes = static_cast<size_t>(components) * static_cast<size_t>(component_bytes);
  const size_t stride = std::max(root_.bufferViews[static_cast<size_t>(layout.bufferView)].byteStride, element_bytes);
  const size_t room = bytes.size() - std::min(layout.byteOffset, bytes.size());
  if (layout.count > (room < element_bytes ? 0 : (room - element_bytes) / stride + 1))
    throw FileError(file_, "an accessor reaches past buffer view " + std::to_string(layout.bufferView));
  std::vector<dvec4> elements(layout.count, dvec4(0, 0, 0, 1));
  for (size_t i = 0; i < layout.count; ++i) {
    for (int c = 0; c < components; ++c)
      elements[i][c] = read_component(bytes, layout.byteOffset + i * stride + static_cast<size_t>(c * component_bytes),
                                      layout.componentType, layout.normalized);
  }
  return elements;
}

std::vector<dvec4> GltfDocument::read(int accessor) const {
  // An accessor with no data is all zeros, and nothing else bounds its size.
  constexpr size_t kMostZeros = 1 << 22;
  const tinygltf::Accessor* found = gltf_entry(root_.accessors, accessor);
  if (found == nullptr || (found->bufferView < 0 && (!found->sparse.isSparse || found->count > kMostZeros)))
    throw FileError(file_, "accessor " + std::to_string(accessor) + " has no data");
  std::vector<dvec4> elements =
      found->bufferView < 0 ? std::vector(found->count, dvec4(0, 0, 0, 1)) : read_elements(*found);
  if (!found->sparse.isSparse) return elements;
  tinygltf::Accessor values = *found;
  values.count = static_cast<size_t>(found->sparse.count);
  values.bufferView = found->sparse.values.bufferView;
  values.byteOffset = static_cast<size_t>(found->sparse.values.byteOffset);
  tinygltf::Accessor indices = values;
  indices.bufferView = found->sparse.indices.bufferView;
  indices.byteOffset = static_cast<size_t>(found->sparse.indices.byteOffset);
  indices.componentType = found->sparse.indices.componentType;
  indices.type = TINYGLTF_TYPE_SCALAR;
  indices.normalized = false;
  const std::vector<dvec4> places = read_elements(indices);
  const std::vector<dvec4> replacements = read_elements(values);
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i].x >= 0 && places[i].x < static_cast<double>(elements.size()))
      elements[static_cast<size_t>(places[i].x)] = replacements[i];
  }
  return elements;
}

std::unique_ptr<std::istream> GltfDocument::open_image(const tinygltf::Image& image) const {
  if (image.bufferView >= 0) return open_memory(bytes_of_view(image.bufferView));
  if (image.uri.empty()) return open_memory({reinterpret_cast<const char*>(image.image.data()), image.image.size()});
  if (const auto found = files_.find(image.uri, path_)) return files_.open(*found);
  throw FileError(file_, "it was not found");
}

}  // namespace durer
