// Connects the viewer's state to its history.
#include "app/viewer/viewer.h"

namespace durer {

Snapshot Viewer::snapshot() const {
  return {model_->edits(), LightSetup::of(settings, light_origins), opener.amendments(),
          model_->inspector.ruler.measurements, views.all()};
}

void Viewer::restore(const Snapshot& wanted) {
  model_->apply(wanted.edits);
  wanted.lighting.apply_to(settings);
  light_origins = wanted.lighting.origins;
  model_->inspector.ruler.measurements = wanted.measurements;
  model_->inspector.ruler.restart();
  views.assign(wanted.views);
  if (wanted.amendments != opener.amendments()) opener.amend(scene(), wanted.amendments);
}

void Viewer::record_edits() {
  // An image counts once it has loaded, because it may turn out to be unreadable.
  if (!model_->is_complete() || opener.progress() != nullptr) return;
  if (const std::optional<Change> change = history.record(snapshot()); change && !change->notice.empty())
    notices.offer_undo(change->notice);
}

void Viewer::undo() {
  if (!model_->is_complete()) return;
  record_edits();
  const std::optional<Change> change = history.undoable();
  if (change) restore(history.undo());
  notices.notice = change ? "Undid " + change->name : "There is nothing to undo";
}

void Viewer::redo() {
  if (!model_->is_complete()) return;
  record_edits();
  const std::optional<Change> change = history.redoable();
  if (change) restore(history.redo());
  notices.notice = change ? "Redid " + change->name : "There is nothing to redo";
}

}  // namespace durer
