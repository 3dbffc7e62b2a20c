#include "engine/modes/prt/bake_files.h"

#include "engine/modes/prt/transfer_cache.h"
#include "engine/modes/stored_light.h"
#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "formats/prt/prt_file.h"
#include "renderer/core/error.h"
#include "renderer/section/flatten.h"

namespace durer {

std::shared_ptr<const PrecomputedLighting> PrtFiles::load(const RenderRequest& request,
                                                          const std::filesystem::path& path, ThreadPool& pool,
                                                          Progress& progress) const {
  progress.begin_stage("Reading the bake", 1);
  const std::string bytes = read_whole_file(path);
  const auto precomputed = std::make_shared<PrecomputedLighting>(
      PrecomputedLighting{LightingKey(request), flat_scene_of(request, pool, progress)});
  const auto decode = [&] {
    precomputed->transfer = std::make_shared<Transfer>(decode_prt(
        bytes, display_name(path), fingerprint_of(Surfaces(precomputed->flat_scene), decode_with_stb, progress)));
  };
  try {
    decode();
  } catch (const FileError&) {
    if (!request.cutaway.needs_caps()) throw;
    // The file may have been baked with its rooms capped too, and is then shown that way.
    precomputed->flat_scene = std::make_shared<Scene>(flattened(*request.scene, request.cutaway, pool, progress, true));
    decode();
  }
  return precomputed;
}

void PrtFiles::save(const PrecomputedLighting& precomputed, const std::filesystem::path& path,
                    Progress& progress) const {
  write_file(path, encode_prt(*precomputed.transfer,
                              fingerprint_of(Surfaces(precomputed.flat_scene), decode_with_stb, progress)));
}

bool PrtFiles::may_be_cached(const Scene& scene, const std::filesystem::path& cache) const {
  const uint64_t triangles = scene.statistics().triangles;
  return triangles > 0 && TransferCache(cache).may_hold(triangles);
}

bool PrtFiles::is_cached(const RenderRequest& request, const std::filesystem::path& cache, ThreadPool& pool,
                         Progress& progress) const {
  return TransferCache(cache).holds(
      fingerprint_of(Surfaces(flat_scene_of(request, pool, progress)), decode_with_stb, progress),
      bake_options_of(LightingKey(request)));
}

BakeOptions bake_options_of(const LightingKey& key) {
  const GlobalSettings& global = key.settings.global;
  return {global.shadowed, global.node_samples, global.bounces.value_or(0), key.max_distance};
}

}  // namespace durer
