#include "engine/scene/samples.h"

#include "assets/embedded.h"
#include "formats/obj/obj_reader.h"

namespace durer {

std::span<const SampleInfo> all_samples() {
  static constexpr std::array kSamples{SampleInfo{"solid", "Solid", "D\xC3\xBCrer's solid"},
                                       SampleInfo{"torus", "Torus", "A torus in a room"},
                                       SampleInfo{"box", "Box", "The coloured box"}};
  return kSamples;
}

Scene sample_scene(ThreadPool& pool, const SampleInfo& sample) {
  MemoryFiles files({{"solid.obj", embedded::solid_obj()},
                     {"solid.mtl", embedded::solid_mtl()},
                     {"magic_square.png", embedded::magic_square_png()},
                     {"torus.obj", embedded::torus_obj()},
                     {"box.obj", embedded::box_obj()},
                     {"rooms.mtl", embedded::rooms_mtl()}});
  Progress progress;
  Asset model = read_obj(std::string(sample.name) + ".obj", files, pool, progress);
  model.name = sample.title;
  model.format = "OBJ";
  return scene_of(std::move(model));
}

}  // namespace durer
