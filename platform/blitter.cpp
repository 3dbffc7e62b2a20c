// Before version 2.28, SDL's window surface is measured in points, which would blur a Retina screen or a phone. It is
// therefore used only where points are pixels.
#include "platform/blitter.h"

#ifdef __EMSCRIPTEN__
#include <emscripten.h>
#endif

namespace durer::platform {
namespace {

#ifdef __EMSCRIPTEN__
class CanvasBlitter final : public Blitter {
 public:
  explicit CanvasBlitter(SDL_Window* window) : window_(window) {}

  [[nodiscard]] Size size() const override {
    Size size;
    SDL_GetWindowSizeInPixels(window_, &size.width, &size.height);
    return size;
  }

  void present(const std::uint32_t* pixels, Size size, std::size_t stride) override {
    EM_ASM(Module.present(HEAPU32, $0 >>> 2, $1, $2, $3), pixels, size.width, size.height, stride);
  }

 private:
  SDL_Window* window_;
};
#else
/// The system's own framebuffer, with no graphics driver.
class SurfaceBlitter final : public Blitter {
 public:
  explicit SurfaceBlitter(SDL_Window* window) : window_(window) {}

  [[nodiscard]] Size size() const override {
    const SDL_Surface* surface = SDL_GetWindowSurface(window_);
    return surface == nullptr ? Size{} : Size{surface->w, surface->h};
  }

  void present(const std::uint32_t* pixels, Size size, std::size_t stride) override {
    SDL_Surface* surface = SDL_GetWindowSurface(window_);
    SDL_ConvertPixels(size.width, size.height, SDL_PIXELFORMAT_RGBA32, pixels, static_cast<int>(stride * 4),
                      surface->format->format, surface->pixels, surface->pitch);
    SDL_UpdateWindowSurface(window_);
  }

  [[nodiscard]] std::optional<Surface> surface() const override {
    const SDL_Surface* surface = SDL_GetWindowSurface(window_);
    if (surface == nullptr) return std::nullopt;
    // These are by far the most common formats.
    const Uint32 format = surface->format->format;
    if (format != SDL_PIXELFORMAT_RGB888 && format != SDL_PIXELFORMAT_ARGB8888) return std::nullopt;
    return Surface{
        static_cast<Uint32*>(surface->pixels), {surface->w, surface->h}, static_cast<std::size_t>(surface->pitch / 4)};
  }

 private:
  SDL_Window* window_;
};

/// The blitter for macOS and Wayland, where SDL can show an image only as a texture.
class TextureBlitter final : public Blitter {
 public:
  explicit TextureBlitter(SDL_Renderer* renderer) : renderer_(renderer, SDL_DestroyRenderer) {}

  [[nodiscard]] Size size() const override {
    Size size;
    SDL_GetRendererOutputSize(renderer_.get(), &size.width, &size.height);
    return size;
  }

  void present(const std::uint32_t* pixels, Size size, std::size_t stride) override {
    if (!texture_ || area_.w != size.width || area_.h != size.height) {
      area_ = {0, 0, size.width, size.height};
      texture_.reset(
          SDL_CreateTexture(renderer_.get(), SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STREAMING, area_.w, area_.h));
    }
    SDL_UpdateTexture(texture_.get(), nullptr, pixels, static_cast<int>(stride * 4));
    SDL_RenderCopy(renderer_.get(), texture_.get(), nullptr, nullptr);
    SDL_RenderPresent(renderer_.get());
  }

 private:
  std::unique_ptr<SDL_Renderer, void (*)(SDL_Renderer*)> renderer_;
  std::unique_ptr<SDL_Texture, void (*)(SDL_Texture*)> texture_{nullptr, SDL_DestroyTexture};
  SDL_Rect area_{};
};
#endif

}  // namespace

std::unique_ptr<Blitter> make_blitter(SDL_Window* window) {
#ifdef __EMSCRIPTEN__
  return std::make_unique<CanvasBlitter>(window);
#else
  if (SDL_GetHintBoolean(SDL_HINT_FRAMEBUFFER_ACCELERATION, SDL_TRUE) == SDL_TRUE) {
    if (SDL_Renderer* renderer = SDL_CreateRenderer(window, -1, 0)) return std::make_unique<TextureBlitter>(renderer);
  }
  return SDL_GetWindowSurface(window) == nullptr ? nullptr : std::make_unique<SurfaceBlitter>(window);
#endif
}

}  // namespace durer::platform
