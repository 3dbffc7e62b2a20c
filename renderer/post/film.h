// The film accumulates passes in linear light, and resolves them into a tone-mapped image.
#pragma once

#include "renderer/core/thread_pool.h"
#include "renderer/raster/job.h"

namespace durer {

enum class ToneCurve { None, Reinhard, Filmic, Neutral };

struct Tone {
  ToneCurve curve = ToneCurve::None;
  double stops = 0;

  bool operator==(const Tone&) const = default;
};

class Film {
 public:
  explicit Film(ThreadPool& pool) : pool_(pool) {}

  /// Starts a new image. Unless `keep_highlights` is set, each pass is clamped to white first, because an edge against
  /// a highlight would otherwise stay jagged.
  void start(ivec2 size, bool keep_highlights);

  /// Accumulates a pass. If `shade` is given, it scales each pixel's colour.
  void add(const LinearImage& pass, View<const float> shade = {});

  /// Averages the passes, tone-maps them and composites them over the background, which stays exact where nothing
  /// covers it. A null background is transparent.
  void resolve(const Background* background, const Tone& tone, Image& image) const;
  void resolve(const Background* background, LinearImage& image) const;

 private:
  ThreadPool& pool_;
  LinearImage sum_;
  int passes_ = 0;
  bool keep_highlights_ = false;
};

/// Composites `image` over `behind`, in place.
void put_behind(const LinearImage& behind, LinearImage& image, ThreadPool& pool);

/// Returns the sample offset from the pixel centre for pass `index` of `count`. The offsets form a lattice that is
/// stratified in x, in y and in area.
dvec2 pass_jitter(int index, int count);

}  // namespace durer
