// Composition: finds the specs that contribute to a prim, in order of strength (local, inherits, variants, references,
// payloads, specializes).
#pragma once

#include "formats/usd/stage/usd_prim.h"
#include "renderer/scene/asset.h"

namespace durer {

/// A place in a layer stack that contributes to a prim, and the arc that leads to it.
struct UsdSite {
  const UsdLayerStack* stack = nullptr;
  std::string path;
  /// The index of the site whose arc leads here, which is earlier in the list.
  uint32_t parent = kNoIndex;
  UsdList arc = kUsdLists;
  /// The number of prims between this one and the ancestor at which the arc was added.
  int age = 0;
  /// The map from this site's time codes to its parent's.
  UsdTimeOffset time;
  std::shared_ptr<const UsdPathMap> paths;
  /// True if the site's own opinions are ignored, as they are below an instance.
  bool is_inert = false;
  std::vector<std::pair<const UsdSpec*, const UsdLayerStack::Member*>> specs;
};

/// The first site is the root.
using UsdIndex = std::vector<UsdSite>;

class UsdComposer {
 public:
  /// See FileSource::variants for `wanted_variants`.
  UsdComposer(UsdFiles& files, std::string wanted_variants, Warnings& warnings)
      : files_(files), wanted_variants_(std::move(wanted_variants)), warnings_(warnings) {}

  static UsdIndex root_of(const UsdLayerStack& stack);
  /// Returns the index of a prim's child. Throws FileError past a limit.
  UsdIndex child_of(const UsdIndex& parent, const std::string& name);
  /// Sets a prim's opinions, specifier and type.
  static void describe(const UsdIndex& index, UsdPrim& prim);
  /// Makes the descendants of a prim ignore every opinion that does not come through its own arcs.
  static void make_instance(UsdIndex& index);

  /// The variant sets that have been met so far.
  std::vector<VariantSet> variant_sets;

 private:
  UsdIndex moved_down(const UsdIndex& parent, const std::string& name);
  void add_arcs(UsdIndex& index, uint32_t site);
  void add_variants(UsdIndex& index);
  std::string select_variant(const UsdIndex& index, const std::string& set);
  void add_reference(UsdIndex& index, uint32_t site, UsdList arc, const UsdTarget& target);
  void add_class(UsdIndex& index, uint32_t site, UsdList arc, const std::string& path);
  /// Repeats a class below `parent`, at the path that `paths` gives it. Returns the new site, or kNoIndex.
  uint32_t add_implied_class(UsdIndex& index, uint32_t original, uint32_t parent, const UsdPathMap& paths);
  /// Adds the sites of a prim in another place, with those that its ancestors bring. Returns false if the arc is
  /// dropped.
  bool add_arc(UsdIndex& index, UsdSite target, bool keeps_other_paths);
  void add_site(UsdIndex& index, UsdSite site);
  void warn(const UsdSite& site, std::string_view kind, const std::string& text);

  UsdFiles& files_;
  std::string wanted_variants_;
  Warnings& warnings_;
  /// The targets whose ancestors are being composed.
  std::vector<std::pair<const UsdLayerStack*, std::string>> pending_;
  uint64_t sites_made_ = 0;
};

}  // namespace durer
