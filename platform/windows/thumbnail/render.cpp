#include "platform/windows/thumbnail/render.h"

#ifdef _WIN32
#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#define STBI_NO_STDIO
#include <stb_image.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <fstream>
#include <iterator>
#include <stdexcept>

#include "platform/child_process.h"

namespace durer::thumbnail {
namespace {

namespace fs = std::filesystem;

/// Explorer draws a folder's thumbnails in turn, so one slow file must not hold up the others for long.
constexpr std::chrono::seconds kTimeLimit{10};
constexpr unsigned kLargestSide = 2560;

std::string utf8_text(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

/// A folder of its own also takes the partly written file of a process that was ended.
struct TemporaryFolder {
  TemporaryFolder() {
    static std::atomic<unsigned> count = 0;
    path = fs::temp_directory_path() /
           ("durer-thumbnail-" + std::to_string(GetCurrentProcessId()) + "-" + std::to_string(++count));
    fs::create_directory(path);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  fs::path path;
};

HBITMAP bitmap_of_png(const fs::path& path) {
  std::ifstream stream(path, std::ios::binary);
  const std::vector<stbi_uc> bytes(std::istreambuf_iterator<char>(stream), {});
  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_memory(bytes.data(), static_cast<int>(bytes.size()), &width, &height, nullptr, 4),
      stbi_image_free);
  if (!pixels) return nullptr;
  // A negative height puts the top row first.
  const BITMAPINFO format{
      {.biSize = sizeof(BITMAPINFOHEADER), .biWidth = width, .biHeight = -height, .biPlanes = 1, .biBitCount = 32}};
  void* memory = nullptr;
  const HBITMAP bitmap = CreateDIBSection(nullptr, &format, DIB_RGB_COLORS, &memory, nullptr, 0);
  for (size_t i = 0; bitmap != nullptr && i < size_t{4} * width * height; ++i)
    static_cast<stbi_uc*>(memory)[i] = pixels.get()[i % 2 == 0 ? i ^ 2 : i];
  return bitmap;
}

}  // namespace

HBITMAP render(const fs::path& model, unsigned side) {
  const TemporaryFolder folder;
  const fs::path image = folder.path / "thumbnail.png";
  const std::string size = std::to_string(std::clamp(side, 1U, kLargestSide));
  const auto deadline = std::chrono::steady_clock::now() + kTimeLimit;
  const auto child =
      platform::ChildProcess::start(platform::own_folder() / "durer.exe",
                                    {"--resolution=" + size + "," + size, "--samples=4", "--no-background",
                                     "--output=" + utf8_text(image), utf8_text(fs::absolute(model))},
                                    {});
  const auto check_time = [deadline] {
    if (std::chrono::steady_clock::now() > deadline) throw std::runtime_error("the thumbnail took too long");
  };
  return child && child->finish(check_time) ? bitmap_of_png(image) : nullptr;
}

}  // namespace durer::thumbnail
#endif
