#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// Stretches `source` over all of `target`, bilinearly; a plain copy where they are the same size.
void resample(const Image& source, Image& target, ThreadPool& pool);

}  // namespace durer
