// Encodes pictures. Each function returns the bytes of a file.
#pragma once

#include <string>

#include "renderer/core/image.h"

namespace durer {

/// RGB, or RGBA where any pixel is not opaque.
std::string encode_png(View<const Rgba> image);

std::string encode_jpeg(View<const Rgba> image);

/// Radiance HDR of the three colour planes.
std::string encode_hdr(const LinearImage& image);

}  // namespace durer
