#include "formats/obj/obj_chunk.h"

#include <tiny_obj_loader.h>

#include <algorithm>

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/obj/obj_normaliser.h"

namespace durer {
namespace {

static_assert(std::is_same_v<tinyobj::real_t, double>, "map coordinates need tinyobjloader's double-precision build");

constexpr float kNotANumber = std::numeric_limits<float>::quiet_NaN();

/// Receives tinyobjloader's callbacks.
struct Receiver {
  ObjChunk& chunk;
  const VertexStatement* next_vertex;
  const std::string& file;

  void vertex(const dvec3& value) {
    const auto [role, line] = *next_vertex++;
    const bool in_range = glm::all(glm::lessThan(glm::abs(value), dvec3(kLargestCoordinate)));
    if (role == VertexRole::Colour) {
      chunk.colours.resize(chunk.positions.size(), vec3(kNotANumber));
      if (in_range) chunk.colours.back() = value;
      return;
    }
    if (!in_range && !chunk.warnings.count_repeat("range")) {
      chunk.warnings.add("range", file, line, "this vertex lies beyond 1e30, so it is skipped with whatever uses it");
    }
    chunk.positions.push_back(role == VertexRole::Position && in_range ? value : dvec3(kNotANumber));
  }

  void uv(const dvec2& value) {
    const bool in_range = glm::all(glm::lessThan(glm::abs(value), dvec2(kLargestCoordinate)));
    chunk.uvs.push_back(in_range ? vec2(value) : vec2(0));
  }

  void corner(const tinyobj::index_t& index) {
    const size_t place = chunk.position_references.size();
    chunk.position_references.push_back(reference(index.vertex_index, chunk.positions.size()));
    add_optional(chunk.uv_references, place, reference(index.texcoord_index, chunk.uvs.size()));
    add_optional(chunk.normal_references, place, reference(index.normal_index, chunk.normals.size()));
  }

  static ObjReference reference(int written, size_t count_so_far) {
    return written >= 0 ? written : written + static_cast<int32_t>(count_so_far) - kRelativeBias;
  }

  static void add_optional(Buffer<ObjReference>& references, size_t place, ObjReference value) {
    if (value == 0 && references.empty()) return;
    references.resize(place, 0);
    references.push_back(value);
  }
};

Receiver& receiver_of(void* pointer) { return *static_cast<Receiver*>(pointer); }

}  // namespace

ObjChunk parse_obj_chunk(std::string_view text, const std::string& file) {
  ObjChunk chunk;
  const NormalisedObj normalised = normalise_obj(text, file, chunk);

  // Exact sizes matter: these arrays together are most of the memory that a large file needs.
  size_t corners = 0;
  for (const ObjElement& element : chunk.elements) corners += element.corner_count;
  chunk.elements.shrink_to_fit();
  chunk.position_references.reserve(corners);
  const auto is_position = [](const VertexStatement& vertex) { return vertex.role != VertexRole::Colour; };
  chunk.positions.reserve(std::count_if(normalised.vertices.begin(), normalised.vertices.end(), is_position));

  tinyobj::callback_t callbacks;
  callbacks.vertex_cb = [](void* to, double x, double y, double z, double /*w*/) { receiver_of(to).vertex({x, y, z}); };
  callbacks.texcoord_cb = [](void* to, double u, double v, double /*w*/) { receiver_of(to).uv({u, v}); };
  callbacks.normal_cb = [](void* to, double x, double y, double z) {
    receiver_of(to).chunk.normals.push_back(pack_normal(normalize_or(dvec3(x, y, z), dvec3(0))));
  };
  callbacks.index_cb = [](void* to, tinyobj::index_t* indices, int count) {
    for (int i = 0; i < count; ++i) receiver_of(to).corner(indices[i]);
  };
  Receiver receiver{chunk, normalised.vertices.data(), file};
  tinyobj::LoadObjWithCallback(*open_memory(normalised.text), callbacks, &receiver);
  return chunk;
}

}  // namespace durer
