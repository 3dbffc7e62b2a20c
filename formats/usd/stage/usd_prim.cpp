#include "formats/usd/stage/usd_prim.h"

#include <array>
#include <glm/gtc/quaternion.hpp>
#include <set>

namespace durer {
namespace {

UsdValue interpolated(const UsdValue& from, const UsdValue& to, double fraction, UsdBlend blend) {
  UsdValue value = from;
  for (size_t i = 0; i < value.numbers.size(); ++i) value.numbers[i] += (to.numbers[i] - from.numbers[i]) * fraction;
  for (size_t i = 0; blend == UsdBlend::Rotation && value.width == 4 && i < value.size(); ++i) {
    const auto quaternion = [i](const UsdValue& own) { return glm::dquat(own.vector(i).w, dvec3(own.vector(i))); };
    const glm::dquat turn = glm::slerp(quaternion(from), quaternion(to), fraction);
    std::copy_n(std::array{turn.x, turn.y, turn.z, turn.w}.begin(), 4, &value.numbers[4 * i]);
  }
  return value;
}

}  // namespace

std::string UsdPathMap::across(const std::string& path) const {
  if (is_within_path(path, source)) return target + path.substr(source.size());
  return keeps_others ? path : "";
}

std::string UsdPathMap::to_stage(std::string path) const {
  for (const UsdPathMap* map = this; map != nullptr && !path.empty(); map = map->outer.get()) path = map->across(path);
  return path;
}

UsdValuePointer UsdAttribute::at(double time, UsdBlend blend) const {
  static const UsdValuePointer kEmpty = std::make_shared<UsdValue>();
  if (property_ == nullptr) return kEmpty;
  const auto& samples = property_->samples;
  if (samples.empty()) return property_->value();
  const double own = (time - opinion_->time.offset) / opinion_->time.scale;
  const auto next =
      std::partition_point(samples.begin(), samples.end(), [&](const auto& sample) { return sample.first <= own; });
  if (next == samples.begin()) return next->second();
  UsdValuePointer before = (next - 1)->second();
  if (next == samples.end() || blend == UsdBlend::Held || (next - 1)->first == own) return before;
  const UsdValuePointer after = next->second();
  if (after->numbers.size() != before->numbers.size()) return before;
  return std::make_shared<UsdValue>(
      interpolated(*before, *after, (own - (next - 1)->first) / (next->first - (next - 1)->first), blend));
}

std::vector<double> UsdAttribute::times() const {
  std::vector<double> times;
  if (!varies()) return times;
  times.reserve(property_->samples.size());
  for (const auto& [time, value] : property_->samples) times.push_back(opinion_->time(time));
  if (opinion_->time.scale < 0) std::reverse(times.begin(), times.end());
  return times;
}

void UsdAttribute::add_identity(std::string& key) const {
  const auto address = reinterpret_cast<uintptr_t>(property_);
  key.append(reinterpret_cast<const char*>(&address), sizeof address);
  if (varies()) key.append(reinterpret_cast<const char*>(&opinion_->time), sizeof(UsdTimeOffset));
}

UsdAttribute UsdPrim::attribute(std::string_view property) const {
  for (const UsdOpinion& opinion : opinions) {
    const auto found = opinion.spec->properties.find(property);
    if (found != opinion.spec->properties.end() && (found->second.value || !found->second.samples.empty()))
      return {found->second, opinion};
  }
  return {};
}

UsdValue UsdPrim::metadata(std::string_view property, std::string_view field) const {
  for (const UsdOpinion& opinion : opinions) {
    const auto owner = opinion.spec->properties.find(property);
    if (!property.empty() && owner == opinion.spec->properties.end()) continue;
    const UsdMetadata& fields = property.empty() ? opinion.spec->metadata : owner->second.metadata;
    if (const auto found = fields.find(field); found != fields.end()) return *found->second();
  }
  return {};
}

std::vector<std::string> UsdPrim::targets(std::string_view property) const {
  std::vector<UsdTarget> list;
  for (size_t i = opinions.size(); i-- > 0;) {
    const auto& opinion = opinions[i];
    const auto found = opinion.spec->properties.find(property);
    if (found == opinion.spec->properties.end()) continue;
    found->second.targets.apply(list, [&](UsdTarget target) {
      if (opinion.paths) target.path = opinion.paths->to_stage(target.path);
      return target;
    });
  }
  std::vector<std::string> paths;
  for (UsdTarget& target : list) {
    if (!target.path.empty()) paths.push_back(std::move(target.path));
  }
  return paths;
}

std::vector<std::string> UsdPrim::properties_under(std::string_view prefix) const {
  std::set<std::string> names;
  for (const UsdOpinion& opinion : opinions) {
    const auto& properties = opinion.spec->properties;
    for (auto next = properties.lower_bound(prefix); next != properties.end() && next->first.starts_with(prefix);
         ++next)
      names.insert(next->first);
  }
  return {names.begin(), names.end()};
}

}  // namespace durer
