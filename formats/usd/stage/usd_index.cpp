#include "formats/usd/stage/usd_index.h"

#include <tuple>
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

void find_specs(UsdSite& site) {
  site.specs.clear();
  if (site.is_inert) return;
  for (const UsdLayerStack::Member& member : site.stack->members) {
    const auto& specs = member.file->layer.specs;
    if (const auto found = specs.find(site.path); found != specs.end())
      site.specs.emplace_back(&found->second, &member);
  }
}

/// Returns one of a site's lists. A target's origin is an index into its specs.
std::vector<UsdTarget> composed_list(const UsdSite& site, UsdList name) {
  std::vector<UsdTarget> list;
  for (size_t i = site.specs.size(); i-- > 0;) {
    const auto& lists = site.specs[i].first->lists;
    const auto found = lists.find(name);
    if (found == lists.end()) continue;
    found->second.apply(list, [i](UsdTarget target) {
      target.origin = i;
      return target;
    });
  }
  return list;
}

/// Lists the sites depth first. Of two arcs of one kind, the newer is stronger, and whatever is specialized comes after
/// everything else.
std::vector<uint32_t> in_order_of_strength(const UsdIndex& index) {
  std::vector<std::vector<uint32_t>> children(index.size());
  for (uint32_t i = 1; i < index.size(); ++i) children[index[i].parent].push_back(i);
  std::vector<uint32_t> order;
  std::vector<uint32_t> roots{0};
  for (size_t next = 0; next < roots.size(); ++next) {
    for (std::vector<uint32_t> waiting{roots[next]}; !waiting.empty();) {
      std::vector<uint32_t>& own = children[order.emplace_back(waiting.back())];
      waiting.pop_back();
      std::sort(own.begin(), own.end(), [&](uint32_t a, uint32_t b) {
        return std::tuple(index[a].arc, index[a].age, a) < std::tuple(index[b].arc, index[b].age, b);
      });
      const auto specialized =
          std::find_if(own.begin(), own.end(), [&](uint32_t site) { return index[site].arc == kUsdSpecializes; });
      roots.insert(roots.end(), specialized, own.end());
      waiting.insert(waiting.end(), std::make_reverse_iterator(specialized), own.rend());
    }
  }
  return order;
}

/// Returns true for an inherited or specialized site that this prim brought, and not an ancestor.
bool is_new_class(const UsdSite& site) {
  return site.age == 0 && (site.arc == kUsdInherits || site.arc == kUsdSpecializes);
}

bool are_related_paths(const std::string& a, const std::string& b) {
  return is_within_path(a, b) || is_within_path(b, a);
}

}  // namespace

UsdIndex UsdComposer::root_of(const UsdLayerStack& stack) {
  UsdIndex index{{&stack}};
  find_specs(index.front());
  return index;
}

void UsdComposer::warn(const UsdSite& site, std::string_view kind, const std::string& text) {
  warnings_.add(kind, display_name(site.stack->root().location.path), 0, text);
}

void UsdComposer::add_site(UsdIndex& index, UsdSite site) {
  if (index.size() >= kMaxUsdArcsOfPrim || (sites_made_ += site.stack->members.size()) > kMaxUsdOpinions)
    throw FileError(display_name(site.stack->root().location.path),
                    "its composition is past the limits of " + with_thousands(kMaxUsdArcsOfPrim) +
                        " arcs for one prim and " + with_thousands(kMaxUsdOpinions) + " in all");
  index.push_back(std::move(site));
}

UsdIndex UsdComposer::moved_down(const UsdIndex& parent, const std::string& name) {
  UsdIndex moved = parent;
  std::vector<bool> is_needed(moved.size());
  for (size_t i = moved.size(); i-- > 0;) {
    UsdSite& site = moved[i];
    site.path.append("/").append(name);
    ++site.age;
    find_specs(site);
    is_needed[i] = is_needed[i] || !site.specs.empty() || i == 0;
    if (is_needed[i] && i > 0) is_needed[site.parent] = true;
  }
  UsdIndex index;
  std::vector<uint32_t> places(moved.size());
  for (size_t i = 0; i < moved.size(); ++i) {
    if (!is_needed[i]) continue;
    places[i] = static_cast<uint32_t>(index.size());
    if (i > 0) moved[i].parent = places[moved[i].parent];
    add_site(index, std::move(moved[i]));
  }
  return index;
}

UsdIndex UsdComposer::child_of(const UsdIndex& parent, const std::string& name) {
  UsdIndex index = moved_down(parent, name);
  for (uint32_t site = 0, count = static_cast<uint32_t>(index.size()); site < count; ++site) add_arcs(index, site);
  add_variants(index);
  return index;
}

bool UsdComposer::add_arc(UsdIndex& index, UsdSite target, bool keeps_other_paths) {
  const UsdSite& from = index[target.parent];
  int depth = static_cast<int>(pending_.size());
  bool is_cycle = std::find(pending_.begin(), pending_.end(), std::pair(target.stack, target.path)) != pending_.end();
  for (uint32_t at = target.parent; at != kNoIndex; at = index[at].parent, ++depth)
    is_cycle |= index[at].stack == target.stack && are_related_paths(without_variants(index[at].path), target.path);
  const std::vector<std::string_view> names = split(target.path, '/');
  if (is_cycle || depth > kDeepestUsdArcs || names.size() > kDeepestUsdPrims || !target.path.starts_with('/')) {
    warn(from, "cycle",
         "an arc from " + in_quotes(from.path) + " to " + in_quotes(target.path) + " is left out, because it " +
             (is_cycle ? "closes a cycle" : "is nested too deeply or has no valid path"));
    return false;
  }
  target.paths =
      std::make_shared<UsdPathMap>(UsdPathMap{target.path, without_variants(from.path), keeps_other_paths, from.paths});

  pending_.emplace_back(target.stack, target.path);
  UsdIndex found = root_of(*target.stack);
  for (size_t i = 1; i + 1 < names.size(); ++i) found = child_of(found, std::string(names[i]));
  found = moved_down(found, std::string(names.back()));
  pending_.pop_back();

  const auto first = static_cast<uint32_t>(index.size());
  const bool exists = found.size() > 1 || !found.front().specs.empty();
  target.specs = std::move(found.front().specs);
  found.front() = std::move(target);
  for (size_t i = 0; i < found.size(); ++i) {
    UsdSite& site = found[i];
    if (i > 0) {
      site.parent += first;
      // The ancestors of a class may lead back to a place that already contributes, whose strength must not change.
      const auto is_same = [&](const UsdSite& other) { return other.stack == site.stack && other.path == site.path; };
      if (is_new_class(index[first]) && std::any_of(index.begin(), index.end(), is_same)) {
        site.is_inert = true;
        site.specs.clear();
      }
      site.paths = std::make_shared<UsdPathMap>(
          UsdPathMap{site.paths->source, site.paths->target, site.paths->keeps_others, index[site.parent].paths});
    }
    add_site(index, std::move(site));
  }
  const UsdList arc = index[first].arc;
  if (!exists && (arc == kUsdReferences || arc == kUsdPayloads))
    warn(index[first], "prim", "it has no prim " + in_quotes(index[first].path) + ", which a reference names");
  for (uint32_t i = 0; i < found.size(); ++i) add_arcs(index, first + i);
  return true;
}

void UsdComposer::add_reference(UsdIndex& index, uint32_t site, UsdList arc, const UsdTarget& target) {
  const UsdLayerStack::Member& origin = *index[site].specs[target.origin].second;
  const UsdLayerStack* stack = target.asset.empty() ? index[site].stack : files_.find_stack(target.asset, *origin.file);
  if (stack == nullptr) return;
  UsdSite found{stack, target.path, site, arc, 0, origin.time * time_between(*origin.file, target.time, stack->root())};
  if (found.path.empty()) found.path = stack->root().layer.setting("defaultPrim").text();
  if (found.path.empty())
    return warn(found, "default prim", "it has no defaultPrim, so a reference to it brings nothing");
  if (!found.path.starts_with('/')) found.path.insert(0, "/");
  add_arc(index, std::move(found), target.asset.empty());
}

uint32_t UsdComposer::add_implied_class(UsdIndex& index, uint32_t original, uint32_t parent, const UsdPathMap& paths) {
  const std::string mapped = paths.across(index[original].path);
  const std::string path = mapped.empty() ? index[original].path : mapped;
  const auto is_same = [&](const UsdSite& other) {
    return other.stack == index[parent].stack && other.path == path && !other.is_inert;
  };
  const auto place = static_cast<uint32_t>(index.size());
  if (std::any_of(index.begin(), index.end(), is_same) ||
      are_related_paths(without_variants(index[parent].path), path) ||
      !add_arc(index, {index[parent].stack, path, parent, index[original].arc}, true))
    return kNoIndex;
  for (uint32_t child = original + 1; child < place; ++child) {
    if (index[child].parent == original && is_new_class(index[child])) add_implied_class(index, child, place, paths);
  }
  return place;
}

/// A class, with the classes that it has itself, also applies in each layer stack that refers to this one.
void UsdComposer::add_class(UsdIndex& index, uint32_t site, UsdList arc, const std::string& path) {
  auto latest = static_cast<uint32_t>(index.size());
  if (!add_arc(index, {index[site].stack, path, site, arc}, true)) return;
  for (uint32_t at = site; at != 0 && latest != kNoIndex && !is_new_class(index[at]); at = index[at].parent) {
    const std::shared_ptr<const UsdPathMap> paths = index[at].paths;
    if (index[index[at].parent].stack != index[at].stack ||
        (!paths->source.empty() && is_within_path(index[latest].path, paths->source)))
      latest = add_implied_class(index, latest, index[at].parent, *paths);
  }
}

void UsdComposer::add_arcs(UsdIndex& index, uint32_t site) {
  for (const UsdList arc : {kUsdInherits, kUsdReferences, kUsdPayloads, kUsdSpecializes}) {
    for (const UsdTarget& target : composed_list(index[site], arc))
      arc == kUsdInherits || arc == kUsdSpecializes ? add_class(index, site, arc, target.path)
                                                    : add_reference(index, site, arc, target);
  }
}

std::string UsdComposer::select_variant(const UsdIndex& index, const std::string& set) {
  std::optional<std::string> selection;
  std::vector<std::string> choices;
  for (const uint32_t other : in_order_of_strength(index)) {
    for (const auto& [spec, member] : index[other].specs) {
      if (const auto found = spec->selections.find(set); found != spec->selections.end() && !selection)
        selection = found->second;
      if (const auto found = spec->variants.find(set); found != spec->variants.end())
        choices.insert(choices.end(), found->second.begin(), found->second.end());
    }
  }
  for (const std::string& choice : choices) {
    if (names_variant(wanted_variants_, set, choice)) selection = choice;
  }

  constexpr size_t kMaxListed = 1000;  // A longer list is of no use to a person.
  auto listed = std::find_if(variant_sets.begin(), variant_sets.end(), [&](const VariantSet& own) {
    return own.name == printable(set) && std::any_of(choices.begin(), choices.end(), [&](const std::string& choice) {
             return std::find(own.choices.begin(), own.choices.end(), printable(choice)) != own.choices.end();
           });
  });
  if (listed == variant_sets.end() && variant_sets.size() < kMaxListed && !choices.empty())
    listed = variant_sets.insert(listed, {printable(set), {}, printable(selection.value_or(""))});
  if (listed == variant_sets.end()) return selection.value_or("");
  if (listed->chosen != printable(selection.value_or(""))) listed->chosen.clear();
  for (const std::string& choice : choices) {
    if (listed->choices.size() < kMaxListed &&
        std::find(listed->choices.begin(), listed->choices.end(), printable(choice)) == listed->choices.end())
      listed->choices.push_back(printable(choice));
  }
  return selection.value_or("");
}

/// Variants are chosen after all other arcs have been added, and from the strongest site on, because each may bring
/// selections for the others.
void UsdComposer::add_variants(UsdIndex& index) {
  std::vector<bool> is_done;
  const auto is_waiting = [&](uint32_t site) {
    return !is_done[site] && std::any_of(index[site].specs.begin(), index[site].specs.end(),
                                         [](const auto& spec) { return spec.first->lists.contains(kUsdVariantSets); });
  };
  for (;;) {
    is_done.resize(index.size());
    const std::vector<uint32_t> order = in_order_of_strength(index);
    const auto next = std::find_if(order.begin(), order.end(), is_waiting);
    if (next == order.end()) return;
    is_done[*next] = true;
    for (const UsdTarget& set : composed_list(index[*next], kUsdVariantSets)) {
      const std::string selection = select_variant(index, set.path);
      const UsdSite& from = index[*next];
      UsdSite variant{from.stack, from.path + "{" + set.path + "=" + selection + "}", *next, kUsdVariantSets};
      find_specs(variant);
      if (variant.specs.empty()) continue;
      variant.paths = std::make_shared<UsdPathMap>(UsdPathMap{.outer = from.paths});
      add_site(index, std::move(variant));
      add_arcs(index, static_cast<uint32_t>(index.size() - 1));
    }
  }
}

void UsdComposer::describe(const UsdIndex& index, UsdPrim& prim) {
  std::vector<UsdTimeOffset> times(index.size());
  for (size_t i = 1; i < index.size(); ++i) times[i] = times[index[i].parent] * index[i].time;
  for (const uint32_t place : in_order_of_strength(index)) {
    const UsdSite& site = index[place];
    for (const auto& [spec, member] : site.specs) {
      prim.opinions.push_back({spec, member->file, times[place] * member->time, site.paths});
      if (prim.type.empty()) prim.type = spec->type;
      // A prim does not become a class by inheriting one.
      const bool is_inherited_class = spec->specifier == UsdSpecifier::Class && is_new_class(site);
      if (prim.specifier == UsdSpecifier::Over && !is_inherited_class) prim.specifier = spec->specifier;
    }
  }
}

void UsdComposer::make_instance(UsdIndex& index) {
  if (std::none_of(index.begin() + 1, index.end(), [](const UsdSite& site) { return site.age == 0; })) return;
  std::vector<bool> is_shared(index.size());
  for (size_t i = 0; i < index.size(); ++i) {
    is_shared[i] = i > 0 && (index[i].age == 0 || is_shared[index[i].parent]);
    index[i].is_inert |= !is_shared[i];
  }
}

}  // namespace durer
