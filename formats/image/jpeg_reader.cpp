#include "formats/image/image_reader.h"

#ifdef DURER_HAVE_JPEG
#include <csetjmp>
#include <cstdio>
// jpeglib.h needs cstdio to be included first.
#include <jpeglib.h>
#endif

#ifdef JCS_ALPHA_EXTENSIONS  // Only libjpeg-turbo defines this.

#include "formats/files/files.h"

namespace durer {
namespace {

/// The library reports errors with longjmp, so no step that may fail holds an object that needs destruction.
class JpegDecoder {
 public:
  explicit JpegDecoder(std::string_view bytes) : bytes_(bytes) {
    info_.err = jpeg_std_error(&errors_);
    info_.client_data = this;
    errors_.error_exit = [](j_common_ptr info) {
      std::longjmp(static_cast<JpegDecoder*>(info->client_data)->escape_, 1);
    };
    errors_.emit_message = [](j_common_ptr info, int level) {
      if (level < 0) info->err->error_exit(info);  // A negative level is a warning that the data is damaged.
    };
  }
  ~JpegDecoder() { jpeg_destroy_decompress(&info_); }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;

  bool read_header() {
    if (setjmp(escape_) != 0) return false;
    jpeg_create_decompress(&info_);
    jpeg_mem_src(&info_, reinterpret_cast<const unsigned char*>(bytes_.data()),
                 static_cast<unsigned long>(bytes_.size()));
    jpeg_read_header(&info_, TRUE);
    return true;
  }
  [[nodiscard]] ivec2 size() const { return {info_.image_width, info_.image_height}; }

  bool read_rows(View<Rgba> pixels, const Progress& progress) {
    if (setjmp(escape_) != 0) return false;
    info_.out_color_space = JCS_EXT_RGBA;
    jpeg_start_decompress(&info_);
    while (info_.output_scanline < info_.output_height && !progress.cancelled()) {
      auto* row = reinterpret_cast<JSAMPROW>(pixels.row(static_cast<int>(info_.output_scanline)));
      jpeg_read_scanlines(&info_, &row, 1);
    }
    return true;
  }

 private:
  std::string_view bytes_;
  jpeg_decompress_struct info_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf escape_{};
};

}  // namespace

std::optional<DecodedImage> read_jpeg_quickly(std::istream& stream, const std::string& file, const Progress& progress) {
  const auto bytes = std::make_shared<const std::string>(first_bytes(stream, size_t{1} << 30));
  JpegDecoder decoder(*bytes);
  if (!decoder.read_header()) return std::nullopt;
  check_image_size(decoder.size().x, decoder.size().y, file);
  const auto image = std::make_shared<Image>(decoder.size());
  if (!decoder.read_rows(image->view(), progress)) return std::nullopt;
  progress.throw_if_cancelled();
  return DecodedImage{image, image->view(), bytes};
}

}  // namespace durer

#else

std::optional<durer::DecodedImage> durer::read_jpeg_quickly(std::istream& /*stream*/, const std::string& /*file*/,
                                                            const Progress& /*progress*/) {
  return std::nullopt;
}

#endif
