// Averages passes of linear light and develops the result into a picture.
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

  /// Unless `keep_highlights` is set, each pass is clamped to white first, or an edge against a highlight would stay
  /// jagged.
  void start(ivec2 size, bool keep_highlights);

  /// `shade`, if given, scales each pixel's colour.
  void add(const LinearImage& pass, View<const float> shade = {});

  /// Over the background, which stays exact where nothing covers it; with a null one, transparent.
  void develop(const Background* background, const Tone& tone, Image& picture) const;
  void develop(const Background* background, LinearImage& picture) const;

 private:
  ThreadPool& pool_;
  LinearImage sum_;
  int passes_ = 0;
  bool keep_highlights_ = false;
};

/// Lets `behind` show through `picture`.
void put_behind(const LinearImage& behind, LinearImage& picture, ThreadPool& pool);

/// Where pass `index` of `count` samples each pixel, from its centre: a lattice that is even in x, in y and in area.
dvec2 pass_jitter(int index, int count);

}  // namespace durer
