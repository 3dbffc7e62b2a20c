#include "formats/obj/obj_reader.h"

#include <deque>

#include "formats/files/limits.h"
#include "formats/files/preview.h"
#include "formats/mesh/asset_builder.h"
#include "formats/mesh/plain_mesh.h"
#include "formats/obj/mtl_lookup.h"
#include "formats/obj/mtl_materials.h"
#include "formats/obj/mtl_textures.h"
#include "formats/obj/obj_mesh.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"
#include "renderer/geometry/point_tree.h"

namespace durer {
namespace {

void check_is_obj(std::istream& stream, const std::string& file) {
  check_model_size(stream, file);
  if (const auto content = describe_content(first_bytes(stream, 1024)))
    throw WrongFormat(file, "it is not an OBJ model but " + *content);
}

std::vector<ObjChunk> parse_chunks(std::istream& stream, const std::string& file, size_t block_bytes, Preview* preview,
                                   ThreadPool& pool, Progress& progress) {
  constexpr size_t kBlocksPerRound = 256;
  TextBlocks blocks(stream, file, block_bytes);
  std::mutex reading;
  std::deque<ObjChunk> chunks;
  std::vector<std::string> texts(pool.size());
  while (!blocks.finished()) {
    pool.for_each(kBlocksPerRound, [&](size_t /*index*/, int worker) {
      std::unique_lock lock(reading);
      if (!blocks.next(texts[worker])) return;
      progress.report(blocks.fraction_read());
      ObjChunk& chunk = chunks.emplace_back();
      lock.unlock();
      chunk = parse_obj_chunk(texts[worker], file);
      if (preview != nullptr)
        preview->add_vertices(chunk.positions.size(), [&](size_t i) { return Preview::Sample{chunk.positions[i]}; });
    });
  }
  if (preview != nullptr) preview->end_vertices();
  return {std::make_move_iterator(chunks.begin()), std::make_move_iterator(chunks.end())};
}

/// A file of only points, with one object and one material, becomes a point cloud.
void set_geometry(Mesh mesh, AssetBuilder& builder, ThreadPool& pool, Progress& progress) {
  std::erase_if(mesh.runs, [](const Mesh::Run& run) { return run.count == 0; });
  const Mesh::Run first = mesh.runs.front();
  const bool is_cloud = mesh.runs.size() == 1 && first.primitive == Primitive::Point && mesh.corner_uvs.empty();
  const Normalisation normalisation(builder.asset.bounds);
  builder.set_geometry(is_cloud ? make_cloud(mesh, normalisation, pool, progress)
                                : make_geometry(std::move(mesh), normalisation, pool, progress),
                       first.node);
}

void warn_of_missing_uvs(const Asset& asset, const std::string& file, Warnings& warnings) {
  for (const Submesh& submesh : asset.meshes.front()->submeshes) {
    const Material& material = asset.materials[submesh.material];
    if (submesh.primitive != Primitive::Triangle || submesh.has_uvs || !material.diffuse_map) continue;
    warnings.add(
        "no uvs", file, 0,
        "the material " + in_quotes(material.name) + " has a texture, but its faces have no texture coordinates");
  }
}

}  // namespace

bool is_obj(const FileStart& start) {
  if (describe_content(start.bytes.substr(0, 1024))) return false;
  Lines lines(start.text, [](std::string_view /*word*/) { return true; });
  for (std::string_view line; lines.next(line);) {
    if (take_word(line) == "v" && parse_number(take_word(line)) && parse_number(take_word(line))) return true;
  }
  return false;
}

Asset read_obj(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  // This size gives each thread many blocks, and each block far more work than overhead.
  constexpr size_t kBlockBytes = 1 << 20;
  return read_obj_in_blocks(path, files, pool, progress, kBlockBytes);
}

Asset read_obj_in_blocks(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress,
                         size_t block_bytes) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_is_obj(*stream, file);
  progress.begin_stage("Reading", 0.55F);
  Warnings warnings;
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;

  if (files.preview != nullptr) files.preview->begin(asset.name, asset.up);
  std::vector<ObjChunk> chunks = parse_chunks(*stream, file, block_bytes, files.preview, pool, progress);
  progress.begin_stage("Joining faces", 0.62F);
  ObjMesh obj = join_obj_chunks(std::move(chunks), file, warnings, pool, progress);

  asset.bounds = obj.bounds;
  asset.statistics.vertices = obj.mesh.positions.size();
  asset.materials.resize(obj.materials.size());
  asset.nodes = nodes_in_use(obj.mesh, obj.objects);
  const bool has_vertex_colours = !obj.mesh.colours.empty();
  const std::vector<std::optional<MtlMaterial>> sources = look_up_materials(obj, path, files, warnings, progress);
  std::vector<Material> materials = asset.materials;
  // While images are still loading, the geometry is previewed with those that are ready.
  std::mutex showing;
  bool has_geometry = false;
  const auto show = [&] {
    if (!has_geometry || files.preview == nullptr) return;
    Asset shown = asset;
    Warnings unheard;
    interpret_materials(sources, shown.materials, has_vertex_colours, unheard);
    files.preview->offer({std::make_shared<const Asset>(std::move(shown))});
  };
  size_t textures = 0;
  pool.for_each(2, [&](size_t task, int /*worker*/) {
    if (task == 0) {
      set_geometry(std::move(obj.mesh), builder, pool, progress);
      progress.begin_stage("Decoding textures", 1);
      const std::lock_guard lock(showing);
      has_geometry = true;
      return show();
    }
    textures = load_mtl_textures(sources, materials, files, warnings, pool, progress, [&] {
      const std::lock_guard lock(showing);
      asset.materials = unshared(materials);
      show();
    });
  });
  asset.materials = std::move(materials);
  asset.statistics.textures = textures;
  interpret_materials(sources, asset.materials, has_vertex_colours, warnings);
  for (const auto& source : sources) asset.statistics.materials += source ? 1 : 0;
  warn_of_missing_uvs(asset, file, warnings);
  return std::move(builder).finish();
}

}  // namespace durer
