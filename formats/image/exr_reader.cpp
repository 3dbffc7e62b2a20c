#include "formats/image/image_reader.h"
#include "renderer/core/error.h"

#ifdef DURER_HAVE_EXR
#include <tinyexr.h>

#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer {

Decoded<vec4> read_exr(std::istream& stream, const std::string& file) {
  const std::string text = all_bytes(stream);
  const auto* bytes = reinterpret_cast<const unsigned char*>(text.data());
  const char* reason = nullptr;
  const auto refuse = [&] {
    const std::string cause = reason != nullptr ? " (" + printable(trim(reason)) + ")" : "";
    FreeEXRErrorMessage(reason);
    return FileError(
        file, "the OpenEXR image is damaged, or of a kind that is not read" + cause + "; ZIP and PIZ compression are");
  };
  EXRVersion version;
  EXRHeader header;
  InitEXRHeader(&header);
  if (ParseEXRVersionFromMemory(&version, bytes, text.size()) != TINYEXR_SUCCESS ||
      ParseEXRHeaderFromMemory(&header, &version, bytes, text.size(), &reason) != TINYEXR_SUCCESS)
    throw refuse();
  const EXRBox2i window = header.data_window;
  FreeEXRHeader(&header);
  check_image_size(int64_t{window.max_x} - window.min_x + 1, int64_t{window.max_y} - window.min_y + 1, file);
  float* pixels = nullptr;
  ivec2 size(0);
  if (LoadEXRFromMemory(&pixels, &size.x, &size.y, bytes, text.size(), &reason) != TINYEXR_SUCCESS) throw refuse();
  return {{pixels, std::free}, {reinterpret_cast<const vec4*>(pixels), size.x, size.y, static_cast<size_t>(size.x)}};
}

}  // namespace durer

#else

durer::Decoded<durer::vec4> durer::read_exr(std::istream& /*stream*/, const std::string& file) {
  throw FileError(file, "it is an OpenEXR image, and this build of Durer has no TinyEXR");
}

#endif
