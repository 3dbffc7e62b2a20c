// Parses the structure of USD's binary format, which is called crate.
#include <array>
#include "formats/files/limits.h"
#include "formats/usd/layer/crate_values.h"
#include "formats/usd/layer/usd_layer.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// The kinds of spec that hold opinions.
enum CrateForm : uint8_t { kAttributeForm = 1, kPrimForm = 6, kLayerForm, kRelationshipForm, kVariantForm = 10 };

class CrateParser {
 public:
  CrateParser(std::string bytes, const std::string& file)
      : crate_(std::make_shared<CrateFile>(CrateFile{std::move(bytes), file})) {
    // Earlier versions, from before 2018, store their tables in another way.
    constexpr int kOldestMinorVersion = 4;
    CrateCursor header = crate_->at(8);
    const int major = header.read<uint8_t>();
    crate_->minor_version = header.read<uint8_t>();
    if (major != 0 || crate_->minor_version < kOldestMinorVersion)
      throw FileError(file, "it is binary USD of version " + std::to_string(major) + "." +
                                std::to_string(crate_->minor_version) +
                                ", which is not read. Save it again with usdcat");
  }

  UsdLayer parse() && {
    read_tokens();
    read_fields();
    read_paths();
    CrateCursor cursor = section("SPECS");
    const auto count = cursor.read<uint64_t>();
    const std::array columns{cursor.read_integers(count), cursor.read_integers(count), cursor.read_integers(count)};
    for (size_t i = 0; i < count; ++i)
      read_spec(crate_->entry(crate_->paths, columns[0][i]), columns[1][i], columns[2][i]);
    return std::move(layer_);
  }

 private:
  [[nodiscard]] CrateCursor section(std::string_view name) const {
    constexpr size_t kNameBytes = 16;
    CrateCursor table = crate_->at(crate_->at(16).read<uint64_t>());
    for (size_t left = table.read_count(2 * kNameBytes);; --left) {
      table.require(left > 0);
      const std::string_view entry = table.take(2 * kNameBytes);
      if (entry.substr(0, entry.find('\0')) == name) return crate_->at(little_endian<uint64_t>(entry, kNameBytes));
    }
  }

  /// Specs may share their values, so a small file could describe a vast layer. This keeps the work in step with the
  /// file's size.
  void spend(uint64_t bytes) {
    constexpr uint64_t kMaxExpansion = 2000;
    constexpr uint64_t kAllowance = 1 << 24;
    crate_->at(0).require((spent_ += bytes) <= kAllowance + kMaxExpansion * crate_->bytes.size());
  }

  void read_tokens() {
    CrateCursor cursor = section("TOKENS");
    const auto count = cursor.read<uint64_t>();
    const std::string text = cursor.read_lz4(cursor.read<uint64_t>());
    for (const std::string_view token : split(text, '\0')) crate_->tokens.emplace_back(token);
    cursor.require(crate_->tokens.size() >= count);
    CrateCursor strings = section("STRINGS");
    crate_->strings.resize(strings.read_count(4));
    for (uint32_t& index : crate_->strings) index = strings.read<uint32_t>();
  }

  void read_fields() {
    CrateCursor cursor = section("FIELDS");
    const auto count = cursor.read<uint64_t>();
    field_names_ = cursor.read_integers(count);
    field_values_ = cursor.read_lz4(count * sizeof(CrateValue));
    CrateCursor sets = section("FIELDSETS");
    field_sets_ = sets.read_integers(sets.read<uint64_t>());
  }

  /// The paths are listed depth first. Each says whether a child follows it, and how far away its next sibling is.
  void read_paths() {
    constexpr int64_t kOnlyChild = -1;
    CrateCursor cursor = section("PATHS");
    const auto total = cursor.read<uint64_t>();
    const auto count = cursor.read<uint64_t>();
    const std::array columns{cursor.read_integers(count), cursor.read_integers(count), cursor.read_integers(count)};
    // The empty path has a number but no entry.
    cursor.require(total <= 2 * count + 1);
    std::vector<std::string>& paths = crate_->paths;
    paths.resize(static_cast<size_t>(total));
    std::vector<int64_t> parents(columns[0].size(), -1);
    for (size_t i = 0; i < parents.size(); ++i) {
      cursor.require(static_cast<uint64_t>(columns[0][i]) < total);
      if (i > 0) {
        const std::string& name = crate_->entry(crate_->tokens, std::abs(columns[1][i]));
        std::string path = crate_->entry(paths, parents[i]) +
                           (columns[1][i] < 0                                ? "."
                            : name.starts_with('{') || name.starts_with('[') ? ""
                                                                             : "/") +
                           name;
        if (path.size() > kLongestUsdPath)
          throw FileError(crate_->name, "a path is longer than " + with_thousands(kLongestUsdPath) + " bytes");
        spend(path.size());
        paths[static_cast<size_t>(columns[0][i])] = std::move(path);
      }
      const int64_t jump = columns[2][i];
      const auto link = [&](uint64_t next, int64_t parent) {
        cursor.require(next < parents.size());
        parents[static_cast<size_t>(next)] = parent;
      };
      if (jump > 0 || jump == kOnlyChild) link(i + 1, columns[0][i]);
      if (jump >= 0) link(i + static_cast<uint64_t>(std::max<int64_t>(jump, 1)), parents[i]);
    }
  }

  [[nodiscard]] UsdStoredValue stored(CrateValue value) const {
    return [crate = crate_, value] { return std::make_shared<const UsdValue>(crate->decode(value)); };
  }

  std::vector<std::string> texts_of(CrateValue value) {
    std::vector<std::string> texts = crate_->decode(value).texts;
    for (const std::string& text : texts) spend(sizeof(std::string) + text.size());
    return texts;
  }

  UsdListEdit list_of(CrateValue value) {
    UsdListEdit list = crate_->decode_list(value);
    spend(sizeof(UsdTarget) * (list.prepended.size() + list.appended.size() + list.deleted.size() +
                               (list.replacement ? list.replacement->size() : 0)));
    return list;
  }

  void read_property_field(UsdProperty& property, const std::string& name, CrateValue value) {
    if (name == "default") {
      property.value = stored(value);
      property.is_blocked = value.type() == CrateType::Block;
    } else if (name == "timeSamples") {
      property.samples.clear();
      for (const auto& [time, sample] : crate_->decode_samples(value))
        property.samples.emplace_back(time, stored(sample));
      spend(property.samples.size() * sizeof(UsdStoredValue));
    } else if (name == "targetPaths" || name == "connectionPaths") {
      property.targets = list_of(value);
    } else if (name != "typeName" && name != "custom" && name != "variability") {
      property.metadata[name] = stored(value);
    }
  }

  void read_sublayer_field(const std::string& name, CrateValue value) {
    std::vector<UsdTarget>& sublayers = layer_.sublayers;
    const std::vector<std::string> assets = texts_of(value);
    CrateCursor cursor = crate_->at(value.payload());
    const size_t count = name == "subLayers" ? assets.size() : cursor.read_count(2 * sizeof(double));
    sublayers.resize(std::max(sublayers.size(), count));
    for (size_t i = 0; i < count; ++i) {
      if (name == "subLayers") sublayers[i].asset = assets[i];
      if (name != "subLayers") sublayers[i].time = {cursor.read<double>(), cursor.read<double>()};
    }
  }

  void read_prim_field(UsdSpec& spec, const std::string& name, CrateValue value) {
    constexpr std::array<std::string_view, kUsdLists> kListFields{"inheritPaths", "variantSetNames", "references",
                                                                  "payload", "specializes"};
    const auto list =
        static_cast<UsdList>(std::find(kListFields.begin(), kListFields.end(), name) - kListFields.begin());
    if (list < kUsdLists) {
      spec.lists[list] = list_of(value);
    } else if (name == "specifier") {
      spec.specifier = static_cast<UsdSpecifier>(std::min<uint64_t>(value.payload(), 2));
    } else if (name == "typeName") {
      spec.type = crate_->decode(value).text();
    } else if (name == "primChildren") {
      spec.children = texts_of(value);
    } else if (name == "variantSelection") {
      CrateCursor cursor = crate_->at(value.payload());
      for (size_t count = cursor.read_count(8); count > 0; --count) {
        std::string& selection = spec.selections[crate_->string_at(cursor.read<uint32_t>())];
        selection = crate_->string_at(cursor.read<uint32_t>());
        spend(sizeof(std::string) + selection.size());
      }
    } else if (name == "subLayers" || name == "subLayerOffsets") {
      read_sublayer_field(name, value);
    } else {
      spec.metadata[name] = stored(value);
    }
  }

  void read_spec(const std::string& path, int64_t field_set, int64_t form) {
    const bool is_property = form == kAttributeForm || form == kRelationshipForm;
    const size_t dot = is_property ? path.rfind('.') : path.size();
    if (dot == std::string::npos || (!is_property && form != kPrimForm && form != kLayerForm && form != kVariantForm))
      return;
    UsdSpec& spec = layer_.specs[path.substr(0, dot)];
    UsdProperty* property = is_property ? &spec.properties[path.substr(dot + 1)] : nullptr;
    const size_t brace = path.rfind('{');
    if (const size_t equals = path.find('=', brace); form == kVariantForm && equals != std::string::npos)
      layer_.specs[path.substr(0, brace)].variants[path.substr(brace + 1, equals - brace - 1)].push_back(
          path.substr(equals + 1, path.size() - equals - 2));

    for (int64_t field = 0; (field = crate_->entry(field_sets_, field_set++)) != -1;) {
      const std::string& name = crate_->entry(crate_->tokens, crate_->entry(field_names_, field));
      const CrateValue value{little_endian<uint64_t>(field_values_, static_cast<size_t>(field) * sizeof(CrateValue))};
      spend(sizeof(UsdStoredValue) + name.size());
      layer_.note_field(name);
      is_property ? read_property_field(*property, name, value) : read_prim_field(spec, name, value);
    }
  }

  std::shared_ptr<CrateFile> crate_;
  std::vector<int64_t> field_names_;
  std::string field_values_;
  std::vector<int64_t> field_sets_;
  uint64_t spent_ = 0;
  UsdLayer layer_;
};

}  // namespace

UsdLayer parse_usd_crate(std::string bytes, const std::string& file) {
  return CrateParser(std::move(bytes), file).parse();
}

}  // namespace durer
