#include "formats/gltf/gltf_compression.h"

#include <draco/compression/decode.h>
#include <meshoptimizer.h>

#include "renderer/core/error.h"

namespace durer {
namespace {

/// Undoes a filter. Returns false if the filter does not suit the stride, where the library would assert.
bool undo_meshopt_filter(std::string_view filter, size_t count, size_t stride, char* data) {
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
    meshopt_decodeFilterOct(data, count, stride);
  } else if (filter == "QUATERNION" && stride == 8) {
    meshopt_decodeFilterQuat(data, count, stride);
  } else if (filter == "EXPONENTIAL" && stride % 4 == 0) {
    meshopt_decodeFilterExp(data, count, stride);
  } else {
    return filter.empty() || filter == "NONE";
  }
  return true;
}

std::optional<ComponentType> component_type_of(draco::DataType type) {
  switch (type) {
    case draco::DT_INT8: return ComponentType::Int8;
    case draco::DT_UINT8: return ComponentType::Uint8;
    case draco::DT_INT16: return ComponentType::Int16;
    case draco::DT_UINT16: return ComponentType::Uint16;
    case draco::DT_INT32: return ComponentType::Int32;
    case draco::DT_UINT32: return ComponentType::Uint32;
    case draco::DT_FLOAT32: return ComponentType::Float;
    default: return std::nullopt;
  }
}

}  // namespace

std::string decode_meshopt(GltfValue packed, std::string_view bytes, const std::string& file) {
  constexpr size_t kLongestVertex = 256;
  // No meshopt codec compresses more than this, so a larger count is invalid.
  constexpr uint64_t kBestRatio = 1024;
  const std::string_view mode = packed["mode"].text();
  const size_t count = packed["count"].index().value_or(0);
  const size_t stride = packed["byteStride"].index().value_or(0);
  const bool has_vertices = mode == "ATTRIBUTES" && stride > 0 && stride % 4 == 0 && stride <= kLongestVertex;
  const bool has_indices =
      (mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0)) && (stride == 2 || stride == 4);
  const auto damaged = [&] {
    return FileError(file, "its meshopt data is damaged, or of a later version than this build reads");
  };
  if (!(has_vertices || has_indices) ||
      uint64_t{count} * stride > std::min<uint64_t>(kBestRatio * bytes.size(), UINT32_MAX))
    throw damaged();
  std::string decoded(count * stride, '\0');
  const auto decode = has_vertices ? meshopt_decodeVertexBuffer
                      : mode == "INDICES"
                          ? +[](void* to, size_t n, size_t size, const unsigned char* from,
                                size_t length) { return meshopt_decodeIndexSequence(to, n, size, from, length); }
                          : +[](void* to, size_t n, size_t size, const unsigned char* from, size_t length) {
                              return meshopt_decodeIndexBuffer(to, n, size, from, length);
                            };
  if (decode(decoded.data(), count, stride, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()) != 0 ||
      !undo_meshopt_filter(packed["filter"].text(), count, stride, decoded.data()))
    throw damaged();
  return decoded;
}

DracoPrimitive::DracoPrimitive(const GltfDocument& document, GltfValue packed)
    : file_(document.file()), packed_(packed) {
  const std::string_view bytes = document.bytes_of_view(packed["bufferView"]);
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  try {
    auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (!decoded.ok())
      throw FileError(file_, "its Draco data is damaged: " + printable(decoded.status().error_msg_string()));
    mesh_ = std::move(decoded).value();
  } catch (const std::length_error&) {
    throw FileError(file_, "its Draco data is damaged");
  }
}

GltfElements DracoPrimitive::read(const std::string& attribute, bool is_normalised) const {
  const auto id = static_cast<uint32_t>(packed_["attributes"][attribute].index().value_or(UINT32_MAX));
  const draco::PointAttribute* source = mesh_->GetAttributeByUniqueId(id);
  const std::optional<ComponentType> type = source != nullptr ? component_type_of(source->data_type()) : std::nullopt;
  if (!type || source->num_components() < 1) throw FileError(file_, "its Draco data lacks " + attribute);
  GltfElements elements{static_cast<size_t>(source->num_components()), {}};
  elements.numbers.resize(elements.components * mesh_->num_points());
  for (uint32_t point = 0; point < mesh_->num_points(); ++point) {
    const draco::AttributeValueIndex value = source->mapped_index(draco::PointIndex(point));
    if (value.value() >= source->size()) throw FileError(file_, "its Draco data is damaged");
    read_components(reinterpret_cast<const char*>(source->GetAddress(value)), *type, is_normalised, elements.components,
                    &elements.numbers[point * elements.components]);
  }
  return elements;
}

std::vector<uint32_t> DracoPrimitive::indices() const {
  std::vector<uint32_t> corners;
  corners.reserve(size_t{3} * mesh_->num_faces());
  for (uint32_t face = 0; face < mesh_->num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh_->face(draco::FaceIndex(face))) corners.push_back(point.value());
  }
  return corners;
}

}  // namespace durer
