#include "formats/usd/stage/usd_files.h"

#include <cmath>
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/reader/format.h"
#include "formats/text/sniff.h"
#include "renderer/core/text.h"

namespace durer {

UsdTimeOffset time_between(const UsdFile& outer, const UsdTimeOffset& given, const UsdFile& inner) {
  const bool is_usable = std::isfinite(given.offset) && std::isfinite(given.scale) && given.scale != 0;
  return (is_usable ? given : UsdTimeOffset()) *
         UsdTimeOffset{0, outer.time_codes_per_second / inner.time_codes_per_second};
}

ZipArchive& UsdFiles::package_at(const UsdLocation& location) {
  if (location.depth > kDeepestArchive)
    throw FileError(display_name(location.path),
                    "packages are nested more than " + std::to_string(kDeepestArchive + 1) + " deep");
  std::unique_ptr<ZipArchive>& package = packages_[location.path.lexically_normal()];
  if (!package)
    package = std::make_unique<ZipArchive>(location.files->open(location.path), location.path, location.files);
  return *package;
}

UsdLocation UsdFiles::find(std::string_view asset, const UsdFile& named_in) {
  UsdLocation location = named_in.location;
  for (std::string_view rest = asset;;) {
    const size_t bracket = rest.ends_with(']') ? rest.find('[') : std::string_view::npos;
    const std::optional<std::filesystem::path> found = location.files->find(rest.substr(0, bracket), location.path);
    if (!found) throw FileError(printable(asset), "it was not found");
    location.path = *found;
    if (bracket == std::string_view::npos) return location;
    location = {&package_at(location), location.path, location.depth + 1};
    rest = rest.substr(bracket + 1, rest.size() - bracket - 2);
  }
}

const UsdFile& UsdFiles::file_at(const UsdLocation& location) {
  constexpr double kDefaultTimeCodesPerSecond = 24;
  const std::filesystem::path key = location.path.lexically_normal();
  if (const auto known = files_.find(key); known != files_.end()) return *known->second;
  progress_.throw_if_cancelled();
  const std::string name = display_name(location.path);
  const std::unique_ptr<std::istream> stream = location.files->open(location.path);
  const FileStart start(*stream);
  if (is_zip(start.bytes)) {
    ZipArchive& package = package_at(location);
    if (package.entries().empty()) throw FileError(name, "the package is empty");
    const UsdLocation first{&package, package.path_of(package.entries().front()), location.depth + 1};
    if (first.path.lexically_normal() == key / "") throw FileError(name, "the package's first file has no name");
    return file_at(first);
  }

  const bool is_binary = start.bytes.starts_with("PXR-USDC");
  if (start.text.starts_with("<") && start.text.find("<materialx") != std::string::npos)
    throw FileError(name, "it is MaterialX, which is not supported");
  if (!is_binary && !start.text.starts_with("#usda"))
    throw WrongFormat(name, start.bytes.empty()
                                ? "the file is empty"
                                : "it is not USD but " + describe_content(start.bytes).value_or("text"));
  if (start.file_size > kLargestModelFile)
    throw FileError(name, "it is larger than the limit of " + std::to_string(kLargestModelFile >> 30) + " GiB");
  std::string bytes = all_bytes(*stream);
  const auto file = std::make_shared<UsdFile>(UsdFile{
      location, is_binary
                    ? parse_usd_crate(std::move(bytes), name)
                    : parse_usd_text(std::string_view(bytes).substr(std::min(bytes.find('#'), bytes.size())), name)});
  const double rate =
      file->layer.setting("timeCodesPerSecond").number(file->layer.setting("framesPerSecond").number(0));
  file->time_codes_per_second = rate > 0 && std::isfinite(rate) ? rate : kDefaultTimeCodesPerSecond;
  for (const std::string& feature : file->layer.unsupported)
    warnings_.add("feature", name, 0, "its " + feature + " are not supported, and are ignored", kFilesListed);
  return *(files_[key] = file);
}

const UsdFile* UsdFiles::find_file(const std::string& asset, const UsdFile& named_in) {
  const auto [known, is_new] = found_.try_emplace({&named_in, asset});
  if (!is_new) return known->second;
  const auto warn = [&](const std::string& cause) {
    warnings_.add("layer", display_name(named_in.location.path), 0,
                  "the layer " + in_quotes(asset) + " is left out: " + cause, kFilesListed);
  };
  std::optional<UsdLocation> location;
  try {
    location = find(asset, named_in);
    known->second = &file_at(*location);
  } catch (const FileError& error) {
    warn(location ? error.what() : error.cause());
  }
  return known->second;
}

void UsdFiles::add_with_sublayers(const UsdFile& file, const UsdTimeOffset& time, int depth, UsdLayerStack& stack) {
  if (depth > kDeepestUsdArcs || stack.members.size() > kMaxUsdArcsOfPrim)
    return warnings_.add("sublayers", display_name(file.location.path), 0,
                         "it is left out, because there are too many sublayers");
  // A layer that is already in the stack could add nothing, and may close a cycle.
  if (std::any_of(stack.members.begin(), stack.members.end(),
                  [&](const UsdLayerStack::Member& member) { return member.file == &file; }))
    return;
  stack.members.push_back({&file, time});
  for (const UsdTarget& sublayer : file.layer.sublayers) {
    if (const UsdFile* found = find_file(sublayer.asset, file))
      add_with_sublayers(*found, time * time_between(file, sublayer.time, *found), depth + 1, stack);
  }
}

const UsdLayerStack& UsdFiles::stack_of(const UsdFile& file) {
  UsdLayerStack& stack = stacks_[&file];
  if (stack.members.empty()) add_with_sublayers(file, {}, 0, stack);
  return stack;
}

const UsdLayerStack& UsdFiles::stack_at(const UsdLocation& location) { return stack_of(file_at(location)); }

const UsdLayerStack* UsdFiles::find_stack(const std::string& asset, const UsdFile& named_in) {
  const UsdFile* file = find_file(asset, named_in);
  return file != nullptr ? &stack_of(*file) : nullptr;
}

}  // namespace durer
