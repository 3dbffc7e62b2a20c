// Local lighting without textures, except for those that cut holes.
#include "engine/modes.h"
#include "engine/modes/local_light.h"

namespace durer {

extern const Mode kShadedMode{.name = "shaded",
                              .label = "Shaded",
                              .hint = "Lit, without textures",
                              .is_common = true,
                              .make_drawing = make_shading_drawing,
                              .textures = false,
                              .uses_shading = true};

}  // namespace durer
