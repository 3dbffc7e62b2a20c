#include "formats/usd/layer/usd_layer.h"

#include <cmath>
#include <set>
#include <tuple>

namespace durer {

void UsdListEdit::apply(std::vector<UsdTarget>& list, const std::function<UsdTarget(UsdTarget)>& adapt) const {
  if (is_empty()) return;
  std::set<std::tuple<std::string, std::string, double>> placed;
  const auto take = [&](const std::vector<UsdTarget>& targets, bool is_adapted) {
    std::vector<UsdTarget> fresh;
    for (const UsdTarget& given : targets) {
      UsdTarget target = is_adapted ? given : adapt(given);
      if (placed.emplace(target.asset, target.path, std::isnan(target.time.offset) ? 0 : target.time.offset).second)
        fresh.push_back(std::move(target));
    }
    return fresh;
  };
  if (replacement) {
    list = take(*replacement, false);
    return;
  }
  const std::vector<UsdTarget> last = take(appended, false);
  std::vector<UsdTarget> result = take(prepended, false);
  take(deleted, false);
  const std::vector<UsdTarget> kept = take(list, true);
  result.insert(result.end(), kept.begin(), kept.end());
  result.insert(result.end(), last.begin(), last.end());
  list = std::move(result);
}

UsdValue UsdLayer::setting(std::string_view name) const {
  const UsdMetadata& metadata = specs.at("").metadata;
  const auto found = metadata.find(name);
  return found == metadata.end() ? UsdValue() : *found->second();
}

void UsdLayer::note_field(std::string_view name) {
  const char* feature = name == "clips"                                   ? "value clips"
                        : name == "relocates" || name == "layerRelocates" ? "relocates"
                        : name == "spline"                                ? "splines"
                        : name == "expressionVariables"                   ? "variable expressions"
                                                                          : nullptr;
  if (feature != nullptr && std::find(unsupported.begin(), unsupported.end(), feature) == unsupported.end())
    unsupported.emplace_back(feature);
}

std::string without_variants(std::string_view path) {
  std::string plain;
  for (size_t open = path.find('{'); open != std::string_view::npos; open = path.find('{')) {
    plain += path.substr(0, open);
    path.remove_prefix(std::min(path.find('}', open), path.size() - 1) + 1);
  }
  return plain.append(path);
}

bool is_within_path(std::string_view path, std::string_view root) {
  return path.starts_with(root) && (path.size() == root.size() || path[root.size()] == '/' || path[root.size()] == '.');
}

}  // namespace durer
