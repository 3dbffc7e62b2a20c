#include "engine/modes/tracing.h"

#include "renderer/trace/traced_image.h"

namespace durer {
namespace {

class TracedDrawing final : public Drawing {
 public:
  explicit TracedDrawing(IntegratorFactory make_integrator) : make_integrator_(make_integrator) {}

  void start(Pipeline& pipeline) override {
    const RenderRequest& request = pipeline.request;
    pipeline.list_draws({.use = FaceStyle::Use::Elsewhere});
    integrator_ = make_integrator_({*request.precomputed->rays, pipeline.uniforms.lights, pipeline.sky,
                                    bounces_of(request.settings), request.size});
    const Normalisation& space = pipeline.uniforms.space;
    Camera camera = request.camera;
    for (dvec3* point : {&camera.position, &camera.focal_point}) *point = (*point - space.centre) / space.scale;
    // Several samples in a pixel already average its texture.
    const float texture_blur = passes_of(request.settings) > 1 ? 0.5F : 1;
    if (!image_) image_.emplace(pipeline.pool);
    image_->start({camera, request.size, request.culling(), texture_blur,
                   request.volume ? request.volume->window_at_unit_distance(space.scale) : std::optional<dvec4>()});
  }

  [[nodiscard]] bool is_rasterised() const override { return false; }

  void accumulate(Pipeline& pipeline, int /*index*/, bool keep_highlights, bool is_shown) override {
    const RenderRequest& request = pipeline.request;
    image_->add_pass(*request.precomputed->rays, *integrator_, pipeline.interrupt());
    if (!is_shown || pipeline.interrupted()) return;
    const bool denoises = request.settings.global.denoise && request.settings.mode->samples == SampleUse::Paths;
    image_->resolve(denoises, light_, pipeline.interrupt());
    if (!pipeline.interrupted()) pipeline.add_surroundings(light_);
    pipeline.film.start(request.size, keep_highlights);
    if (pipeline.draw_list().calls().empty()) return pipeline.film.add(light_);
    add_with_lines(pipeline);
  }

 private:
  /// Rays do not hit lines and points, so those are rasterised and composited over the image.
  void add_with_lines(Pipeline& pipeline) {
    constexpr int kLinePasses = 4;
    for (Plane<float>& plane : lines_) plane.resize(pipeline.request.size);
    for (int index = 0; index < kLinePasses && !pipeline.interrupted(); ++index) {
      pipeline.rasterise({.size = pipeline.request.size, .linear = &lines_}, pass_jitter(index, kLinePasses));
      put_behind(light_, lines_, pipeline.pool);
      pipeline.film.add(lines_);
    }
  }

  IntegratorFactory make_integrator_;
  std::unique_ptr<Integrator> integrator_;
  std::optional<TracedImage> image_;
  LinearImage light_;
  LinearImage lines_;
};

}  // namespace

void describe_rays(const RenderRequest& request, LightingKey& key) { key.cutaway.caps = request.cutaway.caps; }

void precompute_rays(PrecomputeJob& job) { job.make_rays(Surfaces(job.request.scene, job.request.cutaway), 1); }

std::unique_ptr<Drawing> make_traced_drawing(IntegratorFactory make_integrator) {
  return std::make_unique<TracedDrawing>(make_integrator);
}

}  // namespace durer
