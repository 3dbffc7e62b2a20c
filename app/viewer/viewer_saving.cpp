// Passes what the viewer shows to the exporter.
#include "app/viewer/viewer.h"

namespace durer {

Annotations Viewer::annotations() const {
  Annotations all{.legend = panels.legend_shown ? legend_of(*request().scene, units()) : std::nullopt};
  for (const Measurement& measurement : model_->inspector.ruler.measurements)
    all.dimensions.push_back(measurement.dimension(scene(), units()));
  return all;
}

RenderRequest Viewer::still_request() const {
  RenderRequest still = request();
  still.camera = model_->navigator.camera;
  return still;
}

void Viewer::render_image() {
  exporter.annotations = annotations();
  exporter.render(still_request(), document().stem());
}

void Viewer::save_clip() {
  exporter.annotations = annotations();
  attempt("save the clip", [&] {
    exporter.clip(model_->state.request(model_->navigator.camera, settings, model_->navigator.size), document().stem(),
                  model_->player.clips(), model_->player.playback);
  });
}

void Viewer::save_turntable() {
  exporter.annotations = annotations();
  exporter.turntable(still_request(), document().stem(), model_->player.playback);
}

void Viewer::save_tour() {
  exporter.annotations = annotations();
  exporter.tour(request(), document().stem(), cameras_of(views.all()), model_->player.playback);
}

void Viewer::export_model(const std::string& extension) {
  if (model_->is_complete()) exporter.model(request(), document().stem(), extension, shown_units);
}

}  // namespace durer
