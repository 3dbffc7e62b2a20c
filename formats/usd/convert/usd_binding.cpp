#include "formats/usd/convert/usd_binding.h"

namespace durer {
namespace {

/// `collection` is a path such as "/a.collection:b". The longest path that is listed decides.
bool collection_has(const UsdStage& stage, const std::string& collection, const std::string& path) {
  const UsdPrim* owner = stage.prim_at(collection);
  const size_t dot = collection.find('.');
  if (owner == nullptr || dot == std::string::npos) return false;
  const std::string name = collection.substr(dot + 1);
  const bool is_explicit = stage.token(*owner, name + ":expansionRule") == "explicitOnly";
  const auto longest_in = [&](const char* list) {
    size_t longest = 0;
    for (const std::string& member : owner->targets(name + list)) {
      if (is_explicit ? path == member : is_within_path(path, member)) longest = std::max(longest, member.size());
    }
    return longest;
  };
  const size_t excluded = longest_in(":excludes");
  return longest_in(":includes") > excluded || (excluded == 0 && stage.number(*owner, name + ":includeRoot", 0) != 0);
}

/// Returns the material that `holder` gives to `prim` for a purpose, and the name of that binding.
std::pair<const UsdPrim*, std::string> binding_at(const UsdStage& stage, const UsdPrim& holder, const UsdPrim& prim,
                                                  const std::string& purpose) {
  const std::string prefix = "material:binding:collection" + purpose + ":";
  for (const std::string& name : holder.properties_under(prefix)) {
    const std::vector<std::string> targets = holder.targets(name);
    if (name.find(':', prefix.size()) == std::string::npos && targets.size() == 2 &&
        collection_has(stage, targets[0], prim.path()))
      return {stage.prim_at(targets[1]), name};
  }
  const std::string name = "material:binding" + purpose;
  return {stage.target_of(holder, name), name};
}

}  // namespace

const UsdPrim* bound_material(const UsdStage& stage, const UsdPrim& prim) {
  for (const char* purpose : {":preview", "", ":full"}) {
    const UsdPrim* material = nullptr;
    for (const UsdPrim* holder = &prim; holder != nullptr; holder = holder->parent) {
      const auto [found, name] = binding_at(stage, *holder, prim, purpose);
      if (found != nullptr &&
          (material == nullptr || holder->metadata(name, "bindMaterialAs").text() == "strongerThanDescendants"))
        material = found;
    }
    if (material != nullptr) return material;
  }
  return nullptr;
}

}  // namespace durer
