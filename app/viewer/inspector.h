// Looking into a scene: hidden parts, the section, the chosen part, and measuring.
#pragma once

#include "app/render/trimming.h"
#include "app/viewer/background_task.h"
#include "renderer/scene/pick.h"

namespace durer {

class Inspector {
 public:
  /// Follows the scene and `trimming`, in the background. Throws std::bad_alloc.
  void update(const std::shared_ptr<const Scene>& source);
  /// For another model. If it is a new version of the last, what was hidden stays so, by name.
  void begin_scene(const std::shared_ptr<const Scene>& source, bool is_new_version);
  /// The scene as trimmed, which may lag a moment behind.
  [[nodiscard]] std::shared_ptr<const Scene> shown(const std::shared_ptr<const Scene>& source) const;
  [[nodiscard]] bool is_busy() const;

  void set_hidden(const PartId& part, bool hidden);
  /// Hides the others of its kind.
  void isolate(const PartId& part);
  [[nodiscard]] std::vector<std::string> hidden_names() const;

  /// These start the work if need be, and are null until it is done.
  const Survey* whole_survey() { return whole_.get(source_, std::nullopt); }
  const Survey* chosen_survey() { return chosen ? of_chosen_.get(source_, chosen) : nullptr; }

  /// Chooses the part there, or while measuring, sets an end. `reach` is how many pixels away a vertex still snaps.
  void click(const Camera& camera, const dvec2& pixel, const dvec2& picture_size, double reach);
  void hover(const Camera& camera, const dvec2& pixel, const dvec2& picture_size, double reach);
  void set_measuring(bool measuring);
  [[nodiscard]] bool is_measuring() const { return is_measuring_; }
  /// None, one or both.
  [[nodiscard]] const std::vector<dvec3>& measured_ends() const { return ends_; }
  /// The vertex that a click would snap to.
  [[nodiscard]] const std::optional<dvec3>& snap() const { return snap_; }

  Trimming trimming;
  std::optional<PartId> chosen;
  /// What the list shows, and a click chooses.
  PartId::Kind listed_kind = PartId::Kind::Object;

 private:
  class LazySurvey {
   public:
    const Survey* get(const std::shared_ptr<const Scene>& scene, const std::optional<PartId>& part);
    void update();
    [[nodiscard]] bool is_running() const { return task_.is_running(); }

   private:
    std::weak_ptr<const Scene> scene_;
    std::optional<PartId> part_;
    std::optional<Survey> result_;
    BackgroundTask<Survey> task_;
  };

  [[nodiscard]] bool is_behind() const;

  std::shared_ptr<const Scene> source_ = std::make_shared<Scene>();
  std::shared_ptr<const Scene> trimmed_;
  /// What the latest trimming was started from.
  std::shared_ptr<const Scene> started_source_;
  Trimming started_;
  bool is_measuring_ = false;
  std::vector<dvec3> ends_;
  std::optional<dvec3> snap_;
  LazySurvey whole_;
  LazySurvey of_chosen_;
  BackgroundTask<Scene> trimmer_;
};

}  // namespace durer
