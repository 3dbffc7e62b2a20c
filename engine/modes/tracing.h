// Code that the modes that trace camera rays share.
#pragma once

#include "engine/core/precomputed_lighting.h"
#include "engine/passes/pipeline.h"
#include "renderer/trace/integrator.h"

namespace durer {

using IntegratorFactory = std::unique_ptr<Integrator> (*)(const TraceSetup&);

void describe_rays(const Shot& shot, Recipe& recipe);
void prepare_rays(Preparation& preparation);
std::unique_ptr<Drawing> make_traced_drawing(IntegratorFactory make_integrator);

}  // namespace durer
