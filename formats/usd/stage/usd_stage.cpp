#include "formats/usd/stage/usd_stage.h"

#include <cmath>
#include <set>
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {

UsdStage::UsdStage(const std::filesystem::path& path, FileSource& source, Warnings& warnings, const Progress& progress)
    : files(warnings, progress) {
  const UsdLayerStack& stack = files.stack_at({&source, path});
  root_file_ = &stack.root();
  const double stated = root_file_->layer.setting("startTimeCode").number(0);
  start = std::isfinite(stated) ? stated : 0;
  UsdComposer composer(files, source.variants, warnings);
  add_children(prims_.emplace_back(), UsdComposer::root_of(stack), 0, composer, progress);
  variant_sets = std::move(composer.variant_sets);
}

void UsdStage::add_children(UsdPrim& parent, const UsdIndex& index, int depth, UsdComposer& composer,
                            const Progress& progress) {
  std::set<std::string_view> seen;
  for (auto site = index.rbegin(); site != index.rend(); ++site) {
    for (auto spec = site->specs.rbegin(); spec != site->specs.rend() && !site->is_inert; ++spec) {
      for (const std::string& name : spec->first->children) {
        if (!seen.insert(name).second) continue;
        progress.throw_if_cancelled();
        if (depth == kDeepestUsdPrims || prims_.size() > kMaxUsdPrims)
          throw FileError(display_name(root_file_->location.path),
                          "it is past the limits of " + with_thousands(kMaxUsdPrims) + " prims, nested " +
                              std::to_string(kDeepestUsdPrims) + " deep");
        UsdIndex own = composer.child_of(index, name);
        UsdPrim& prim = prims_.emplace_back(UsdPrim{.name = name, .parent = &parent});
        UsdComposer::describe(own, prim);
        if (prim.metadata("", "active").number(1) == 0) continue;
        parent.children.push_back(&prim);
        by_name_[{&parent, prim.name}] = &prim;
        if (prim.metadata("", "instanceable").number(0) != 0) UsdComposer::make_instance(own);
        add_children(prim, own, depth + 1, composer, progress);
      }
    }
  }
}

const UsdPrim* UsdStage::prim_at(std::string_view path) const {
  const UsdPrim* prim = &root();
  for (const std::string_view name : split(path.substr(0, path.find('.')), '/')) {
    if (name.empty()) continue;
    const auto found = by_name_.find({prim, name});
    if (found == by_name_.end()) return nullptr;
    prim = found->second;
  }
  return prim;
}

const UsdPrim* UsdStage::target_of(const UsdPrim& prim, std::string_view relationship) const {
  const std::vector<std::string> paths = prim.targets(relationship);
  return paths.empty() ? nullptr : prim_at(paths.front());
}

}  // namespace durer
