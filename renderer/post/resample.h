#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

enum class ByteOrder { RedFirst, BlueFirst };

/// Scales `source` to the size of `target`, or copies it if the sizes are equal. Only `area` is written, and the
/// target's rows need no padding. Enlarging sharpens edges and then interpolates bilinearly. Reducing takes the nearest
/// pixel.
void resample(const Image& source, View<Rgba> target, const PixelRect& area, ByteOrder order, ThreadPool& pool);

/// Composites a layer over the target at `origin`. The layer's colours are premultiplied, and its alpha is the fraction
/// of the target that shows through.
void composite(const Image& layer, ivec2 origin, View<Rgba> target);

}  // namespace durer
