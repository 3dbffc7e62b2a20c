// Code that the modes that trace camera rays share.
#pragma once

#include "engine/core/precomputed_lighting.h"
#include "engine/passes/pipeline.h"
#include "renderer/trace/integrator.h"

namespace durer {

using IntegratorFactory = std::unique_ptr<Integrator> (*)(const TraceSetup&);

void describe_rays(const RenderRequest& request, LightingKey& key);
void precompute_rays(PrecomputeJob& job);
std::unique_ptr<Drawing> make_traced_drawing(IntegratorFactory make_integrator);

}  // namespace durer
