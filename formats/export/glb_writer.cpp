// Writes binary glTF, with a node for each name among the parts.
#include "formats/export/glb_materials.h"
#include "renderer/core/error.h"
#include "renderer/core/hash.h"
#include "renderer/material/texel.h"

namespace durer {
namespace {

template <class Value>
size_t add_attribute(GlbDocument& document, const ExportPart& part, const Value& value_of) {
  constexpr int kFloat = 5126;
  using Vector = decltype(value_of(0U));
  std::string bytes;
  for (const uint32_t vertex : part.vertices) append_bytes(bytes, value_of(vertex));
  const int components = Vector::length();
  return document.add("accessors", {{"bufferView", document.add_view(bytes)},
                                    {"componentType", kFloat},
                                    {"count", part.vertices.size()},
                                    {"type", "VEC" + std::to_string(components)}});
}

nlohmann::json primitive_json(const ExportPart& part, const dvec3& origin, GlbMaterials& materials,
                              GlbDocument& document) {
  constexpr int kUnsignedInt = 5125;
  // These are the modes of points, lines and triangles.
  constexpr std::array kModes{0, 1, 4};
  Box box;
  const size_t positions = add_attribute(document, part, [&](uint32_t vertex) {
    const vec3 position = part.position(vertex) - origin;
    box.add(position);
    return position;
  });
  document.root["accessors"][positions].update(
      {{"min", {box.low.x, box.low.y, box.low.z}}, {"max", {box.high.x, box.high.y, box.high.z}}});
  nlohmann::json attributes{{"POSITION", positions}};
  if (part.has_normals)
    attributes["NORMAL"] = add_attribute(document, part, [&](uint32_t vertex) { return part.normal(vertex); });
  if (part.has_colours())
    attributes["COLOR_0"] = add_attribute(document, part, [&](uint32_t vertex) {
      return vec4(linear_of(part.colour(vertex)), part.submesh->has_alpha ? unpack_rgba(part.colour(vertex)).a : 1);
    });
  const GlbMaterials::Written& material = materials.of(part);
  const std::vector<TextureMap> uv_sets =
      material.uv_sets.empty() && part.submesh->has_uvs ? std::vector<TextureMap>(1) : material.uv_sets;
  for (size_t set = 0; set < uv_sets.size(); ++set)
    attributes["TEXCOORD_" + std::to_string(set)] = add_attribute(
        document, part, [&](uint32_t vertex) { return vec2(0, 1) + part.uv(vertex, uv_sets[set]) * vec2(1, -1); });
  const size_t indices =
      document.add("accessors", {{"bufferView", document.add_view(bytes_of(part.indices.data(), part.indices.size()))},
                                 {"componentType", kUnsignedInt},
                                 {"count", part.indices.size()},
                                 {"type", "SCALAR"}});
  return {{"attributes", attributes},
          {"indices", indices},
          {"material", material.index},
          {"mode", kModes[part.corner_count() - 1]}};
}

}  // namespace

void write_glb(const ExportParts& scene, ExportedFiles& files, const Progress& progress) {
  GlbDocument document{{{"asset", {{"version", "2.0"}, {"generator", "Durer"}}}, {"scene", 0}}};
  GlbMaterials materials(document, files);
  const dvec3 origin = needs_doubles(scene.bounds) ? scene.bounds.centre() : dvec3(0);
  nlohmann::json nodes;
  std::map<std::string, size_t> meshes;
  for (const ExportPart& part : scene.parts) {
    progress.throw_if_cancelled();
    const auto [mesh, is_new] = meshes.try_emplace(part.name);
    if (is_new) {
      mesh->second = document.add("meshes", {{"name", part.name}});
      nodes.push_back(document.add(
          "nodes", {{"name", part.name}, {"mesh", mesh->second}, {"translation", {origin.x, origin.y, origin.z}}}));
    }
    nlohmann::json primitive = primitive_json(part, origin, materials, document);
    document.root["meshes"][mesh->second]["primitives"].push_back(std::move(primitive));
  }
  document.add("scenes", {{"nodes", nodes}});
  document.add("buffers", {{"byteLength", document.buffer.size()}});
  std::string text = document.root.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  text.append((4 - text.size() % 4) % 4, ' ');
  constexpr uint64_t kHeaderBytes = 28;
  const uint64_t total = kHeaderBytes + text.size() + document.buffer.size();
  if (total > UINT32_MAX) throw LimitExceeded("a GLB file cannot be larger than 4 GB; hide some parts, or export PLY");
  std::string& bytes = files.model = "glTF";
  for (const uint64_t word : {uint64_t{2}, total, uint64_t{text.size()}})
    append_bytes(bytes, static_cast<uint32_t>(word));
  append_bytes(bytes.append("JSON").append(text), static_cast<uint32_t>(document.buffer.size()));
  bytes.append("BIN", 4).append(document.buffer);
}

}  // namespace durer
