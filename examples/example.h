// What the examples share: a main function's worth of rendering and saving, and a texture.
#pragma once

#include <durer/durer.h>

#include <iostream>

/// Renders the scene that `make_scene` returns at 800 by 600, into the PNG file that the first argument names.
template <class MakeScene>
int run_example(int argc, char** argv, MakeScene make_scene) {
  try {
    std::vector<std::uint32_t> pixels(800 * 600);
    const durer::Framebuffer framebuffer{pixels.data(), 800, 600};
    durer::Renderer().render(make_scene(), framebuffer);
    durer::save_png(argc > 1 ? argv[1] : "picture.png", framebuffer);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

/// Eight by eight squares, white at the top left and blue beside it.
inline durer::Texture chequerboard() {
  constexpr int kSide = 256;
  std::vector<std::uint8_t> bytes;
  for (int i = 0; i < kSide * kSide; ++i) {
    const bool white = (i % kSide / 32 + i / kSide / 32) % 2 == 0;
    for (const int channel : {white ? 255 : 30, white ? 255 : 80, white ? 255 : 180, 255})
      bytes.push_back(static_cast<std::uint8_t>(channel));
  }
  return {kSide, kSide, bytes};
}

/// The camera is at the origin and looks along -z.
inline const durer::Camera kCamera{
    .position = {0, 0, 0}, .focal_point = {0, 0, -1}, .view_angle = 60, .near_distance = 1.0F, .far_distance = 100.0F};
