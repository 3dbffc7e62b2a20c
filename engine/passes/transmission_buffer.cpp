#include "engine/passes/transmission_buffer.h"

#include "renderer/post/backdrop.h"

namespace durer {
namespace {

/// The buffer has twice the resolution if the image is supersampled. It has half the resolution in a moving frame,
/// whose time it would otherwise double.
ivec2 size_for(const RenderRequest& request) {
  constexpr double kLongestSide = 4096;
  const Quality& quality = request.settings.quality;
  const double wanted = quality.samples > 1 ? 2 : quality.uses_lods ? 0.5 : 1;
  return glm::max(
      ivec2(dvec2(request.size) * std::min(wanted, kLongestSide / std::max(request.size.x, request.size.y))), 1);
}

}  // namespace

void TransmissionBuffer::draw_with_backdrop(Pipeline& pipeline, const RasterJob& job, ivec2 size) {
  for (Plane<float>& plane : light_) plane.resize(size);
  pipeline.rasterise(job, {.size = size, .linear = &light_});
  add_backdrop(pipeline.sky, pipeline.request.camera, light_, pipeline.pool);
  if (!film_) film_.emplace(pipeline.pool);
  film_->start(size, false);
  film_->add(light_);
  film_->resolve(&job.background, {}, image_);
}

void TransmissionBuffer::draw(Pipeline& pipeline) {
  const ivec2 size = size_for(pipeline.request);
  RasterJob job = pipeline.job();
  job.leaves_out_refracting = true;
  if (pipeline.has_backdrop()) {
    draw_with_backdrop(pipeline, job, size);
  } else {
    image_.resize(size);
    pipeline.rasterise(job, {.size = size, .colour = image_.view()});
  }
  // The mip levels are averaged in sRGB, because averaging in linear light would take longer than rendering the buffer.
  if (texture_) {
    texture_->assign(image_.view(), TexelKind::Data, Texture::kMaxLevels, pipeline.pool);
  } else {
    texture_ = std::make_shared<Texture>(image_.view(), TexelKind::Data, pipeline.pool);
  }
  pipeline.uniforms.transmission_buffer = {.texture = texture_, .sampler = TextureSampler::clamped()};
  pipeline.uniforms.to_clip = job.to_clip;
}

}  // namespace durer
