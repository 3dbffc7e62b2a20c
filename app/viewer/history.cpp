#include "app/viewer/history.h"

#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

size_t count_hidden(const HiddenLists& hidden) {
  size_t count = 0;
  for (size_t i = 0; hidden && i < hidden->size(); ++i) {
    for (const std::vector<bool>* bits : {&(*hidden)[i].nodes, &(*hidden)[i].materials})
      count += static_cast<size_t>(std::count(bits->begin(), bits->end(), true));
  }
  return count;
}

Change describe_lighting(const LightSetup& before, const LightSetup& after) {
  if (before.hdr.map != after.hdr.map) {
    return {"the change of environment",
            after.hdr.map ? "The environment is now " + display_name(after.hdr.map->file().filename())
                          : "The environment was removed"};
  }
  const bool were_custom = before.rig == Rig::Custom && after.rig == Rig::Custom;
  if (were_custom && after.lights.size() < before.lights.size())
    return {"the removal of a light", "A light was removed"};
  if (before.rig != Rig::Custom && after.rig == Rig::Custom)
    return {"the change of lighting", "The lights are now fixed, and no longer turn with the camera"};
  return {"the change of lighting"};
}

}  // namespace

Change describe_change(const Snapshot& before, const Snapshot& after) {
  if (const std::optional<std::filesystem::path>& texture = after.amendments.texture;
      texture != before.amendments.texture)
    return {"the change of image",
            texture ? display_name(texture->filename()) + " now covers the whole model" : "The image was removed"};
  if (before.amendments != after.amendments) return {"the change of comparison"};
  if (before.edits.units != after.edits.units) return {"the change of units"};
  if (before.edits.cutaway.hidden != after.edits.cutaway.hidden) {
    const size_t count = count_hidden(after.edits.cutaway.hidden);
    if (count <= count_hidden(before.edits.cutaway.hidden)) return {"the change of visibility"};
    return {"hiding", count == 1 ? "1 part is hidden" : with_thousands(count) + " parts are hidden"};
  }
  if (after.views.size() < before.views.size()) return {"the deletion of a view", "The view was deleted"};
  if (before.views != after.views) return {"saving the view"};
  if (after.measurements.size() < before.measurements.size())
    return {"the deletion of a measurement", after.measurements.size() + 1 == before.measurements.size()
                                                 ? "The measurement was deleted"
                                                 : "The measurements were deleted"};
  if (before.measurements != after.measurements) return {"the measurement"};
  if (before.lighting != after.lighting) return describe_lighting(before.lighting, after.lighting);
  if (before.edits.placements != after.edits.placements) return {"the transform"};
  if (before.edits.cutaway != after.edits.cutaway) return {"the change of section"};
  return {before.edits.spread != after.edits.spread ? "exploding" : "the change of material"};
}

void History::restart(Snapshot now) {
  steps_ = {std::move(now)};
  current_ = 0;
}

std::optional<Change> History::record(Snapshot now) {
  if (steps_.empty() || now == steps_[current_]) return std::nullopt;
  steps_.resize(current_ + 1);
  steps_.push_back(std::move(now));
  if (steps_.size() > kMaxSteps + 1) steps_.pop_front();
  current_ = steps_.size() - 1;
  return undoable();
}

std::optional<Change> History::undoable() const {
  return current_ > 0 ? std::optional(describe_change(steps_[current_ - 1], steps_[current_])) : std::nullopt;
}

std::optional<Change> History::redoable() const {
  return current_ + 1 < steps_.size() ? std::optional(describe_change(steps_[current_], steps_[current_ + 1]))
                                      : std::nullopt;
}

}  // namespace durer
