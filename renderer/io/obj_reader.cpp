#include "renderer/io/obj_reader.h"

#include <deque>

#include "renderer/core/error.h"
#include "renderer/io/limits.h"
#include "renderer/io/mtl_lookup.h"
#include "renderer/io/mtl_materials.h"
#include "renderer/io/mtl_textures.h"
#include "renderer/io/obj_mesh.h"
#include "renderer/io/plain_mesh.h"
#include "renderer/io/sniff.h"
#include "renderer/io/text_reader.h"

namespace durer {
namespace {

void check_is_obj(std::istream& stream, const std::string& file) {
  check_model_size(stream, file);
  if (const auto content = describe_content(first_bytes(stream, 1024)))
    throw FileError(file, "it is not an OBJ model but " + *content);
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

void warn_of_missing_uvs(const Model& model, const std::string& file, Warnings& warnings) {
  for (const Part& part : model.geometry.parts) {
    const Material& material = model.materials[part.material];
    if (part.primitive != Primitive::Triangle || part.has_uvs || !material.diffuse_map) continue;
    warnings.add(
        "no uvs", file, 0,
        "the material " + in_quotes(material.name) + " has a texture, but its faces have no texture coordinates");
  }
}

}  // namespace

Model read_obj(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress,
               size_t block_bytes) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_is_obj(*stream, file);
  progress.begin_stage("Reading", 0.55F);
  std::vector<ObjChunk> chunks = parse_chunks(*stream, file, block_bytes, pool, progress);
  progress.begin_stage("Joining faces", 0.62F);
  Warnings warnings;
  ObjMesh obj = join_obj_chunks(std::move(chunks), file, warnings, pool, progress);

  Model model;
  model.name = display_name(path.filename());
  model.bounds = obj.bounds;
  model.normalisation = obj.normalisation;
  model.facts.vertices = obj.mesh.positions.size();
  model.materials.resize(obj.materials.size());
  model.objects = objects_in_use(obj.mesh, obj.objects);
  const bool has_vertex_colours = !obj.mesh.colours.empty();
  const std::vector<std::optional<MtlMaterial>> sources = look_up_materials(obj, path, files, warnings, progress);
  pool.for_each(2, [&](size_t task, int /*worker*/) {
    if (task == 0) {
      set_geometry(model, std::move(obj.mesh), pool, progress);
      progress.begin_stage("Decoding textures", 1);
    } else {
      model.facts.textures = load_mtl_textures(sources, model.materials, files, warnings, pool, progress);
    }
  });
  interpret_materials(sources, model.materials, has_vertex_colours, warnings);
  for (const auto& source : sources) model.facts.materials += source ? 1 : 0;
  warn_of_missing_uvs(model, file, warnings);
  model.warnings = warnings.messages();
  return model;
}

}  // namespace durer
