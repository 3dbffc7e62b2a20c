#include "app/sample.h"

#include "assets/embedded.h"
#include "renderer/io/obj_reader.h"

namespace durer {

Scene sample_scene(ThreadPool& pool) {
  MemoryFiles files({{"solid.obj", embedded::solid_obj()},
                     {"solid.mtl", embedded::solid_mtl()},
                     {"magic_square.png", embedded::magic_square_png()}});
  Progress progress;
  Model model = read_obj("solid.obj", files, pool, progress);
  model.name = "D\xC3\xBCrer's solid";
  return scene_of(std::move(model));
}

}  // namespace durer
