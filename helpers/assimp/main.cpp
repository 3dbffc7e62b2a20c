// durer-assimp: FBX, COLLADA, 3DS, DXF and IFC.
#include <assimp/MemoryIOWrapper.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include <assimp/Importer.hpp>
#include <map>

#include "helpers/assimp/polygons.h"
#include "helpers/assimp/scene_writer.h"
#include "helpers/channel.h"
#include "helpers/confinement.h"

namespace durer::helper {
namespace {

class RequestedFiles final : public Assimp::IOSystem {
 public:
  explicit RequestedFiles(const std::string& model) { files_[model] = request_file(""); }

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

template <class T>
T stated(const aiScene& scene, const char* key, T fallback) {
  if (scene.mMetaData != nullptr) scene.mMetaData->Get(key, fallback);
  return fallback;
}

std::string fbx_units(const aiScene& scene) {
  const double centimetres = stated(scene, "UnitScaleFactor", double{stated(scene, "UnitScaleFactor", 1.0F)});
  for (const auto& [size, symbol] :
       {std::pair{0.1, "mm"}, {1, "cm"}, {2.54, "in"}, {10, "dm"}, {30.48, "ft"}, {100, "m"}, {1e5, "km"}}) {
    if (std::abs(centimetres / size - 1) < 1e-3) return symbol;
  }
  return "";
}

std::string convert(const std::string& extension) {
  const std::string name = "model." + extension;
  const bool is_fbx = extension == "fbx";
  Assimp::Importer importer;
  importer.SetIOHandler(new RequestedFiles(name));
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 44);
  // Later versions turn and scale an FBX scene themselves, unless told not to.
  importer.SetPropertyBool("AI_CONFIG_IMPORT_FBX_IGNORE_UP_DIRECTION", true);
  forbid_opening();
  const aiScene* scene = importer.ReadFile(name, 0);
  if (scene != nullptr) {
    for (aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) triangulate_faces(*mesh);
    scene = importer.ApplyPostProcessing(aiProcess_SortByPType | aiProcess_GenSmoothNormals |
                                         aiProcess_JoinIdenticalVertices | aiProcess_GenUVCoords |
                                         aiProcess_TransformUVCoords);
  }
  if (scene == nullptr || scene->mRootNode == nullptr) throw std::runtime_error(importer.GetErrorString());
  GlbWriter glb;
  write_scene(*scene, is_fbx, glb);
  // It turns the other formats to +Y, and scales those that have units to metres.
  std::array<double, 3> up{};
  const bool is_unturned = is_fbx && scene->mRootNode->mTransformation.b2 > 0;
  up.at(is_unturned ? static_cast<size_t>(stated(*scene, "UpAxis", 1)) % 3 : 1) =
      is_unturned && stated(*scene, "UpAxisSign", 1) < 0 ? -1 : 1;
  return glb.finish(up, is_fbx ? fbx_units(*scene) : extension == "3ds" || extension == "dxf" ? "" : "m");
}

}  // namespace
}  // namespace durer::helper

int main(int argc, char** argv) { return durer::helper::run(argc, argv, durer::helper::convert); }
