#include "library/conversions.h"

namespace durer {

api::Cancelled::Cancelled() : std::runtime_error("durer: cancelled") {}
api::Cancelled::~Cancelled() = default;

api::Progress::Progress() : data_(std::make_shared<detail::ProgressData>()) {}
float api::Progress::fraction() const { return data_->progress.fraction(); }
std::string api::Progress::stage() const { return data_->progress.stage(); }
void api::Progress::cancel() const { data_->progress.cancel(); }

}  // namespace durer
