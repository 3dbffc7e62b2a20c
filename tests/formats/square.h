// A unit square with a four-colour texture, as the pieces of its files.
#pragma once

#include "formats/image/image_writer.h"
#include "tests/support/scenes.h"

namespace durer::test {

inline const std::string kSquareVertices = "v 0.0 0.0 0.0\nv 1.0 0.0 0.0\nv 1.0 1.0 0.0\nv 0.0 1.0 0.0\n";
inline const std::string kSquareBody = kSquareVertices +
                                       "vt 0.0 0.0\nvt 1.0 0.0\nvt 1.0 1.0\nvt 0.0 1.0\nvn 0.0 0.0 1.0\nusemtl skin\nf "
                                       "1/1/1 2/2/1 3/3/1\nf 1/1/1 3/3/1 4/4/1\n";
inline const std::string kSquareObj = "mtllib paint.mtl\n" + kSquareBody;
inline const std::string kSquareMtl = "newmtl skin\nKd 1.0 1.0 1.0\nmap_Kd quad.png\n";

inline std::string png_of(const Image& image) { return encode_png(image.view()); }

/// The square with these statements for its material.
inline Asset square_with(const std::string& statements, std::map<std::string, std::string> files = {}) {
  files.insert(
      {{"model.obj", kSquareObj}, {"paint.mtl", "newmtl skin\n" + statements}, {"quad.png", png_of(four_colours())}});
  return read_model(files);
}

inline std::string all_warnings(const Asset& asset) {
  std::string text;
  for (const std::string& warning : asset.warnings) text.append(warning).append("\n");
  return text;
}

}  // namespace durer::test
