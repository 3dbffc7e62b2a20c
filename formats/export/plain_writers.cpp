// The writers of binary STL and PLY, which hold one mesh and no materials.
#include "formats/export/writers.h"
#include "renderer/core/error.h"
#include "renderer/material/texel.h"

namespace durer {
namespace {

/// Returns the colour that a vertex shows, with its material's colour and texture.
Rgba baked_colour(const ExportPart& part, uint32_t vertex) {
  const Material& material = *part.material;
  vec3 colour = material.diffuse * linear_of(part.colour(vertex));
  if (const TextureMap& map = material.diffuse_map; part.shows(map))
    colour *= srgb_to_linear(vec3(read_texture(*map.texture, 0, part.uv(vertex, map), map.sampler)));
  return pack_rgba(linear_to_srgb(colour));
}

bool is_coloured(const ExportPart& part) {
  return part.has_colours() || part.shows(part.material->diffuse_map) || part.material->diffuse != Material().diffuse;
}

uint64_t count_primitives(const ExportParts& scene, size_t corners) {
  uint64_t count = 0;
  for (const ExportPart& part : scene.parts)
    count += part.corner_count() == corners ? part.indices.size() / corners : 0;
  return count;
}

void note_merged_parts(const ExportParts& scene, ExportedFiles& files) {
  if (std::any_of(scene.parts.begin(), scene.parts.end(),
                  [&](const ExportPart& part) { return part.name != scene.parts.front().name; }))
    files.losses.insert("separate parts");
}

void append_ply_elements(const ExportParts& scene, size_t corners, std::string& bytes) {
  uint32_t first = 0;
  for (const ExportPart& part : scene.parts) {
    for (size_t i = 0; part.corner_count() == corners && i < part.indices.size(); ++i) {
      if (corners == 3 && i % 3 == 0) bytes += '\3';
      append_bytes(bytes, first + part.indices[i]);
    }
    first += static_cast<uint32_t>(part.vertices.size());
  }
}

}  // namespace

void write_stl(const ExportParts& scene, ExportedFiles& files, const Progress& progress) {
  constexpr size_t kHeaderBytes = 80;
  const uint64_t triangles = count_primitives(scene, 3);
  if (triangles == 0) throw LimitExceeded("STL holds only triangles, and none are shown");
  std::string& bytes = files.model = "Exported by Durer";
  bytes.resize(kHeaderBytes, ' ');
  append_bytes(bytes, static_cast<uint32_t>(triangles));
  note_merged_parts(scene, files);
  if (needs_doubles(scene.bounds)) files.losses.insert("the full precision of coordinates so far from the origin");
  for (const ExportPart& part : scene.parts) {
    if (is_coloured(part)) files.losses.insert("colours and textures");
    if (part.corner_count() != 3) files.losses.insert("lines and points");
    for (size_t i = 0; part.corner_count() == 3 && i < part.indices.size(); i += 3) {
      progress.throw_if_cancelled();
      const auto at = [&](size_t k) { return part.position(part.vertices[part.indices[i + k]]); };
      for (const dvec3& triple :
           {normalize_or(glm::cross(at(1) - at(0), at(2) - at(0)), dvec3(0)), at(0), at(1), at(2)})
        append_bytes(bytes, vec3(triple));
      append_bytes(bytes, uint16_t{0});
    }
  }
}

void write_ply(const ExportParts& scene, ExportedFiles& files, const Progress& progress) {
  const std::vector<ExportPart>& parts = scene.parts;
  const bool has_normals =
      std::all_of(parts.begin(), parts.end(), [](const ExportPart& part) { return part.has_normals; });
  const bool has_colours = std::any_of(parts.begin(), parts.end(), is_coloured);
  const bool has_doubles = needs_doubles(scene.bounds);
  uint64_t vertices = 0;
  for (const ExportPart& part : parts) vertices += part.vertices.size();
  std::string& bytes = files.model =
      "ply\nformat binary_little_endian 1.0\ncomment Exported by Durer\nelement vertex " + std::to_string(vertices) +
      "\n";
  const auto declare = [&](const char* type, std::initializer_list<const char*> names) {
    for (const char* name : names) bytes.append("property ").append(type).append(" ").append(name).append("\n");
  };
  declare(has_doubles ? "double" : "float", {"x", "y", "z"});
  if (has_normals) declare("float", {"nx", "ny", "nz"});
  if (has_colours) declare("uchar", {"red", "green", "blue"});
  const uint64_t triangles = count_primitives(scene, 3);
  const uint64_t lines = count_primitives(scene, 2);
  if (triangles > 0)
    bytes += "element face " + std::to_string(triangles) + "\nproperty list uchar int vertex_indices\n";
  if (lines > 0) bytes += "element edge " + std::to_string(lines) + "\nproperty int vertex1\nproperty int vertex2\n";
  bytes += "end_header\n";
  note_merged_parts(scene, files);
  for (const ExportPart& part : parts) {
    if (part.shows(part.material->diffuse_map)) files.losses.insert("textures, other than as vertex colours");
    if (part.material->pbr || part.material->opacity < 1) files.losses.insert("material properties other than colour");
    for (const uint32_t vertex : part.vertices) {
      progress.throw_if_cancelled();
      has_doubles ? append_bytes(bytes, part.position(vertex)) : append_bytes(bytes, vec3(part.position(vertex)));
      if (has_normals) append_bytes(bytes, part.normal(vertex));
      const Rgba colour = has_colours ? baked_colour(part, vertex) : 0;
      for (int c = 0; c < 3 && has_colours; ++c) bytes += static_cast<char>(channel_of(colour, c));
    }
  }
  append_ply_elements(scene, 3, bytes);
  append_ply_elements(scene, 2, bytes);
}

}  // namespace durer
