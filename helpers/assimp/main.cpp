// durer-assimp: FBX, COLLADA and 3DS.
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include <algorithm>
#include <assimp/DefaultLogger.hpp>
#include <assimp/Importer.hpp>
#include <map>
#include <set>

#include "helpers/assimp/collada_facts.h"
#include "helpers/assimp/fbx_facts.h"
#include "helpers/assimp/polygons.h"
#include "helpers/assimp/scene_writer.h"
#include "helpers/channel.h"
#include "helpers/confinement.h"
#include "renderer/core/text.h"
#include "renderer/core/units.h"

namespace durer::helper {
namespace {

class RequestedFiles final : public Assimp::IOSystem {
 public:
  /// Stores the model's own bytes, and returns a view of them that lasts as long as this object.
  std::string_view add_model(const std::string& name, std::string bytes) {
    return files_[name].emplace(std::move(bytes));
  }

  bool Exists(const char* name) const override { return bytes_of(name).has_value(); }
  [[nodiscard]] char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    const std::optional<std::string>& bytes = bytes_of(name);
    return bytes ? new Assimp::MemoryIOStream(reinterpret_cast<const uint8_t*>(bytes->data()), bytes->size()) : nullptr;
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

 private:
  const std::optional<std::string>& bytes_of(const std::string& name) const {
    const auto [known, is_new] = files_.try_emplace(name);
    if (is_new && !name.empty()) known->second = request_file(name);
    return known->second;
  }

  mutable std::map<std::string, std::optional<std::string>> files_;
};

/// Forwards each distinct warning of assimp's, except those about things that do not affect the image.
class WarningForwarder final : public Assimp::LogStream {
 public:
  void write(const char* message) override {
    constexpr size_t kMaxForwarded = 8;
    std::string_view text = message;
    // A message starts with its severity and its thread, as in "Warn,  T0: ".
    text.remove_prefix(text.find(": ") == std::string_view::npos ? 0 : text.find(": ") + 2);
    text = trim(text.substr(0, text.find('\n')));
    const auto has = [&](const char* part) { return text.find(part) != std::string_view::npos; };
    const auto harmless = {"property table (Properties70) not found",
                           "shading mode not",
                           "Assuming Phong",
                           "Skipping TCB",
                           "Ignoring global scene",
                           "Simplified dummy tracks",
                           "no material assigned",
                           "newer format version",
                           "LayerElementTexture",
                           "No hierarchy information",
                           "no animation curves assigned",
                           "any transformation key frames",
                           "unable to determine UV channel"};
    if (std::none_of(harmless.begin(), harmless.end(), has) && seen_.size() < kMaxForwarded &&
        seen_.emplace(text).second)
      warn("assimp says: " + std::string(text));
  }

 private:
  std::set<std::string> seen_;
};

template <class T>
T stated(const aiScene& scene, const char* key, T fallback) {
  if (scene.mMetaData != nullptr) scene.mMetaData->Get(key, fallback);
  return fallback;
}

std::string fbx_units(const aiScene& scene) {
  constexpr double kMetresPerCentimetre = 0.01;
  return symbol_of_length(kMetresPerCentimetre *
                          stated(scene, "UnitScaleFactor", double{stated(scene, "UnitScaleFactor", 1.0F)}));
}

std::string convert(const std::string& extension) {
  const std::string name = "model." + extension;
  const bool is_fbx = extension == "fbx";
  std::string given = request_file("").value_or("");
  const std::optional<ColladaFacts> collada = extension == "dae" ? std::optional(ColladaFacts(given)) : std::nullopt;
  Assimp::DefaultLogger::create(nullptr, Assimp::Logger::NORMAL, 0)
      ->attachStream(new WarningForwarder, Assimp::Logger::Warn | Assimp::Logger::Err);
  Assimp::Importer importer;
  auto* const files = new RequestedFiles;
  importer.SetIOHandler(files);
  const std::string_view bytes = files->add_model(name, std::move(given));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 44);
  // Later versions turn and scale an FBX scene themselves, unless told not to.
  importer.SetPropertyBool("AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION", true);
  forbid_opening();
  const aiScene* scene = importer.ReadFile(name, 0);
  if (scene != nullptr) {
    for (aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) triangulate_faces(*mesh);
    scene = importer.ApplyPostProcessing(aiProcess_SortByPType | aiProcess_GenSmoothNormals | aiProcess_GenUVCoords |
                                         aiProcess_TransformUVCoords);
  }
  if (scene == nullptr || scene->mRootNode == nullptr) throw std::runtime_error(importer.GetErrorString());
  GlbWriter glb;
  write_scene(*scene,
              is_fbx    ? read_fbx_facts(bytes, *scene)
              : collada ? collada->for_scene(*scene)
                        : SceneFacts(),
              is_fbx, glb);
  // It turns the other formats to +Y, and scales those that have units to metres.
  std::array<double, 3> up{};
  const bool is_unturned = is_fbx && scene->mRootNode->mTransformation.b2 > 0;
  up.at(is_unturned ? static_cast<size_t>(stated(*scene, "UpAxis", 1)) % 3 : 1) =
      is_unturned && stated(*scene, "UpAxisSign", 1) < 0 ? -1 : 1;
  return glb.finish(up, is_fbx ? fbx_units(*scene) : extension == "3ds" ? "" : "m");
}

}  // namespace
}  // namespace durer::helper

int main(int argc, char** argv) { return durer::helper::run(argc, argv, durer::helper::convert); }
