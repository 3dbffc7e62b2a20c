#include "formats/obj/obj_reader.h"

#include <deque>

#include "formats/files/limits.h"
#include "formats/mesh/plain_mesh.h"
#include "formats/obj/mtl_lookup.h"
#include "formats/obj/mtl_materials.h"
#include "formats/obj/mtl_textures.h"
#include "formats/obj/obj_mesh.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

void check_is_obj(std::istream& stream, const std::string& file) {
  check_model_size(stream, file);
  if (const auto content = describe_content(first_bytes(stream, 1024)))
    throw WrongFormat(file, "it is not an OBJ model but " + *content);
}

std::vector<ObjChunk> parse_chunks(std::istream& stream, const std::string& file, size_t block_bytes, ThreadPool& pool,
                                   Progress& progress) {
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
    });
  }
  return {std::make_move_iterator(chunks.begin()), std::make_move_iterator(chunks.end())};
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
  constexpr size_t kBlockBytes = 1 << 20;  // many to a thread, and each far more than its overhead
  return read_obj_in_blocks(path, files, pool, progress, kBlockBytes);
}

Asset read_obj_in_blocks(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress,
                         size_t block_bytes) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_is_obj(*stream, file);
  progress.begin_stage("Reading", 0.55F);
  std::vector<ObjChunk> chunks = parse_chunks(*stream, file, block_bytes, pool, progress);
  progress.begin_stage("Joining faces", 0.62F);
  Warnings warnings;
  ObjMesh obj = join_obj_chunks(std::move(chunks), file, warnings, pool, progress);

  Asset asset;
  asset.name = display_name(path.filename());
  asset.bounds = obj.bounds;
  asset.facts.vertices = obj.mesh.positions.size();
  asset.materials.resize(obj.materials.size());
  asset.nodes = nodes_in_use(obj.mesh, obj.objects);
  const bool has_vertex_colours = !obj.mesh.colours.empty();
  const std::vector<std::optional<MtlMaterial>> sources = look_up_materials(obj, path, files, warnings, progress);
  pool.for_each(2, [&](size_t task, int /*worker*/) {
    if (task == 0) {
      asset.set_batch(std::move(obj.mesh), pool, progress);
      progress.begin_stage("Decoding textures", 1);
    } else {
      asset.facts.textures = load_mtl_textures(sources, asset.materials, files, warnings, pool, progress);
    }
  });
  interpret_materials(sources, asset.materials, has_vertex_colours, warnings);
  for (const auto& source : sources) asset.facts.materials += source ? 1 : 0;
  warn_of_missing_uvs(asset, file, warnings);
  asset.warnings = warnings.messages();
  return asset;
}

}  // namespace durer
