// Images in memory, stored with the top row first.
#pragma once

#include <array>

#include "renderer/core/buffer.h"
#include "renderer/core/colour.h"

namespace durer {

/// A rectangle of pixels from `first` up to, but not including, `end`.
struct PixelRect {
  ivec2 first{0};
  ivec2 end{0};

  bool operator==(const PixelRect&) const = default;
};

/// A non-owning view of rows of pixels. An empty view has no pixels.
template <class T>
struct View {
  T* pixels = nullptr;
  int width = 0;
  int height = 0;
  size_t stride = 0;  ///< The distance between rows, in pixels.

  [[nodiscard]] T* row(int y) const { return pixels + static_cast<size_t>(y) * stride; }
  [[nodiscard]] T& at(int x, int y) const { return row(y)[x]; }
  [[nodiscard]] ivec2 size() const { return {width, height}; }
  explicit operator bool() const { return pixels != nullptr; }
  operator View<const T>() const { return {pixels, width, height, stride}; }
};

/// A 2D array of pixels. Each row starts on a cache line and is padded to a whole number of SIMD vectors.
template <class T>
class Plane {
 public:
  Plane() = default;
  explicit Plane(ivec2 size) { resize(size); }
  Plane(ivec2 size, T value) : Plane(size) { fill(value); }

  /// Changes the size and leaves the pixels uninitialised.
  void resize(ivec2 size) {
    constexpr size_t kPixelsPerLine = 16;
    const size_t stride = divide_up(static_cast<size_t>(size.x), kPixelsPerLine) * kPixelsPerLine;
    if (pixels_.size() != stride * size.y) {
      pixels_.clear();
      pixels_.resize(stride * size.y);
    }
    size_ = size;
    stride_ = stride;
  }
  void fill(T value) { pixels_.assign(pixels_.size(), value); }

  [[nodiscard]] ivec2 size() const { return size_; }
  [[nodiscard]] int width() const { return size_.x; }
  [[nodiscard]] int height() const { return size_.y; }
  [[nodiscard]] size_t stride() const { return stride_; }
  T* row(int y) { return pixels_.data() + static_cast<size_t>(y) * stride_; }
  [[nodiscard]] const T* row(int y) const { return pixels_.data() + static_cast<size_t>(y) * stride_; }
  T& at(int x, int y) { return row(y)[x]; }
  [[nodiscard]] const T& at(int x, int y) const { return row(y)[x]; }
  View<T> view() { return {pixels_.data(), size_.x, size_.y, stride_}; }
  [[nodiscard]] View<const T> view() const { return {pixels_.data(), size_.x, size_.y, stride_}; }

 private:
  Buffer<T> pixels_;
  ivec2 size_{0};
  size_t stride_ = 0;
};

/// An sRGB image with straight (not premultiplied) alpha.
using Image = Plane<Rgba>;

/// An image in linear light, as planes of red, green, blue and alpha. The colours are premultiplied by alpha.
using LinearImage = std::array<Plane<float>, 4>;

}  // namespace durer
