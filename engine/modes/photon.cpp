// The progressive photon mapping mode.
#include "engine/modes/tracing.h"

namespace durer {

extern const Mode kPhotonMode{.name = "photon",
                              .label = "Photons",
                              .hint = "Like path tracing, with caustics under glass",
                              .make_drawing = [] { return make_traced_drawing(make_photon_mapper); },
                              .describe = describe_rays,
                              .precompute = precompute_rays,
                              .is_traced = true,
                              .takes_point_lights = true,
                              .samples = SampleUse::Paths,
                              .default_paths = 32,
                              .default_bounces = 8};

}  // namespace durer
