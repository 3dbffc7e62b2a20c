// Undo and redo. The history compares snapshots of the editable state, so no control has to report its own changes.
#pragma once

#include <deque>
#include <filesystem>

#include "app/viewer/light_setup.h"
#include "app/viewer/open_model.h"
#include "engine/scene/document.h"

namespace durer {

struct Snapshot {
  ModelEdits edits;
  LightSetup lighting;
  Amendments amendments;
  std::vector<Measurement> measurements;
  std::vector<SavedView> views;

  bool operator==(const Snapshot&) const = default;
};

struct Change {
  /// A noun phrase that completes "Undo ...".
  std::string name;
  /// A sentence that reports the change, if it is easy to miss. Otherwise this is empty.
  std::string notice;
};

Change describe_change(const Snapshot& before, const Snapshot& after);

class History {
 public:
  /// Older steps are dropped, because each may keep an environment map alive.
  static constexpr size_t kMaxSteps = 200;

  void restart(Snapshot now);
  /// Adds a step if `now` differs from the current one, which discards the steps that could be redone.
  std::optional<Change> record(Snapshot now);
  /// These describe the step that undo() or redo() would take, if there is one.
  [[nodiscard]] std::optional<Change> undoable() const;
  [[nodiscard]] std::optional<Change> redoable() const;
  /// These return the state to restore. There must be such a step.
  const Snapshot& undo() { return steps_.at(--current_); }
  const Snapshot& redo() { return steps_.at(++current_); }

 private:
  std::deque<Snapshot> steps_;
  size_t current_ = 0;
};

}  // namespace durer
