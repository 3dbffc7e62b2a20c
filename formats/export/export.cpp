#include "formats/export/export.h"

#include "formats/export/writers.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "formats/table.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/core/units.h"

namespace durer {
namespace {

bool is_source(const Scene& scene, const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return false;
  return std::any_of(scene.models.begin(), scene.models.end(), [&](const Model& model) {
    const std::vector<std::filesystem::path>& sources = model.asset->sources;
    return std::any_of(sources.begin(), sources.end(),
                       [&](const auto& source) { return std::filesystem::equivalent(source, path, ignored); });
  });
}

/// A companion replaces an existing file only when its model replaces an earlier export.
std::string free_companion_name(const Scene& scene, const std::filesystem::path& model, const std::string& ending) {
  std::error_code ignored;
  const bool replaces_model = std::filesystem::exists(model, ignored);
  std::string stem = utf8_of(model.stem());
  std::replace_if(
      stem.begin(), stem.end(), [](char c) { return static_cast<unsigned char>(c) <= ' ' || c == '#'; }, '_');
  for (int number = 1;; ++number) {
    std::string name = stem;
    if (number > 1) name += "-" + std::to_string(number);
    name += ending;
    const std::filesystem::path path = model.parent_path() / path_from_utf8(name);
    if (replaces_model ? !is_source(scene, path) : !std::filesystem::exists(path, ignored)) return name;
  }
}

dmat3 rotation_to_y_up(const dvec3& up) {
  const dvec3 right = std::abs(up.x) < 0.7 ? dvec3(1, 0, 0) : dvec3(0, 1, 0);
  const dvec3 front = glm::normalize(glm::cross(right, up));
  return glm::transpose(dmat3(glm::cross(up, front), up, front));
}

void note_scene_losses(const Scene& scene, ExportedFiles& files) {
  for (const Model& model : scene.models) {
    if (model.asset->animation) files.losses.insert("animation, other than the current pose");
    if (!model.asset->cameras.empty() || !model.asset->lights.empty()) files.losses.insert("cameras and lights");
    if (!model.asset->scalars.empty()) files.losses.insert("scalar fields");
  }
}

}  // namespace

std::string encoded_texture(const Texture& texture) {
  return texture.source_jpeg.empty() ? encode_png(texture.level(0)) : texture.source_jpeg;
}

ExportResult export_scene(const Scene& scene, const Cutaway& cutaway, const ExportRequest& request, ThreadPool& pool,
                          Progress& progress) {
  const std::string file = display_name(request.path);
  const std::string extension = extension_of(request.path);
  if (is_source(scene, request.path))
    throw FileError(file, "the model was read from this file, so it is not overwritten; choose another name");
  check_writable(request.path);
  const bool is_glb = extension == ".glb";
  const double scale = conversion_factor(scene.units(), is_glb ? "m" : request.units);
  ExportedFiles files{
      .name_companion = [&](const std::string& ending) { return free_companion_name(scene, request.path, ending); }};
  try {
    if (count_shown(scene, cutaway) > kMaxExportedPrimitives)
      throw LimitExceeded("at most " + with_thousands(kMaxExportedPrimitives) +
                          " triangles can be exported; hide some parts");
    progress.begin_stage("Gathering", 0.5F);
    const ExportParts parts = gather_parts(
        scene, cutaway, dmat4((is_glb ? rotation_to_y_up(request.up) : dmat3(1)) * scale), is_glb, pool, progress);
    if (parts.parts.empty()) throw LimitExceeded("nothing is shown, so there is nothing to export");
    progress.begin_stage("Writing", 1);
    (is_glb                ? write_glb
     : extension == ".obj" ? write_obj
     : extension == ".stl" ? write_stl
                           : write_ply)(parts, files, progress);
  } catch (const LimitExceeded& refusal) {
    throw FileError(file, refusal.what());
  } catch (const std::bad_alloc&) {
    throw FileError(file, "there is not enough memory to export it");
  }
  // The model comes last, so that it never refers to a file that is missing.
  ExportResult result;
  for (const auto& [name, bytes] : files.companions)
    write_file(result.files.emplace_back(request.path.parent_path() / path_from_utf8(name)), bytes);
  write_file(result.files.emplace_back(request.path), files.model);
  note_scene_losses(scene, files);
  if (cutaway.has_caps() && !cutaway.caps->caps.empty())
    files.losses.insert("shared vertices along the cut, where the caps meet the surface in T-junctions");
  if (!files.losses.empty())
    result.losses = "the file does not hold " + join({files.losses.begin(), files.losses.end()}, "; ");
  return result;
}

}  // namespace durer
