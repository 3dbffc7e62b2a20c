#include "formats/cache/model_codec.h"

#include <map>
#include <typeindex>

#include "formats/cache/layout_hash.h"

namespace durer {
namespace {

/// One traversal of a model serves both writing and reading, and changes nothing when writing.
template <class Entry>
class Codec {
 public:
  explicit Codec(Entry& entry) : entry_(entry) {}

  template <class... Values>
  void all(Values&... values) {
    (one(values), ...);
  }

 private:
  template <class T>
  void one(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      entry_.copy(&value, sizeof value);
    } else {
      fields(value);
    }
  }

  /// Writes or reads a count. A count that the rest of the entry could not hold is rejected.
  size_t count_of(uint64_t count, size_t min_bytes) {
    one(count);
    if constexpr (Entry::kReads) {
      if (count > entry_.left() / min_bytes) throw BadEntry();
    }
    return static_cast<size_t>(count);
  }

  template <class T>
  void fields(Buffer<T>& values) {
    const size_t count = count_of(values.size(), sizeof(T));
    entry_.align();
    if constexpr (Entry::kReads) {
      values = count == 0 ? Buffer<T>() : borrowed<T>(entry_.lend(count * sizeof(T)), count);
    } else {
      entry_.copy(values.data(), count * sizeof(T));
    }
  }

  template <class Values>
  void plain_values(Values& values) {
    const size_t count = count_of(values.size(), sizeof values[0]);
    if constexpr (Entry::kReads) values.resize(count);
    entry_.copy(values.data(), count * sizeof values[0]);
  }
  void fields(std::string& text) { plain_values(text); }

  template <class T>
  void fields(std::vector<T>& values) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      plain_values(values);
    } else {
      for (size_t i = 0, count = count_of(values.size(), 1); i < count; ++i)
        one(Entry::kReads ? values.emplace_back() : values[i]);
    }
  }

  template <class T, size_t kCount>
  void fields(std::array<T, kCount>& values) {
    for (T& value : values) one(value);
  }

  template <class T>
  void fields(std::optional<T>& value) {
    uint8_t is_there = value ? 1 : 0;
    one(is_there);
    if (is_there != 0) one(value ? *value : value.emplace(T{}));
  }

  void fields(std::filesystem::path& path) {
    std::filesystem::path::string_type text = path.native();
    plain_values(text);
    if constexpr (Entry::kReads) path = text;
  }

  /// A shared object is stored at its first occurrence, and by its number after that. Null is stored as 0.
  template <class T>
  void fields(std::shared_ptr<const T>& pointer) {
    uint64_t number = pointer ? numbers_.try_emplace(pointer.get(), shared_.size() + 1).first->second : 0;
    one(number);
    if (number == shared_.size() + 1) {
      if constexpr (Entry::kReads) pointer = std::make_shared<T>();
      shared_.emplace_back(pointer, typeid(T));
      one(const_cast<T&>(*pointer));
    } else if (Entry::kReads && number > 0) {
      if (number > shared_.size() || shared_[static_cast<size_t>(number - 1)].second != typeid(T)) throw BadEntry();
      pointer = std::static_pointer_cast<const T>(shared_[static_cast<size_t>(number - 1)].first);
    }
  }

  void fields(std::shared_ptr<const Animation>& animation) {
    if (animation) throw BadEntry();
  }
  template <HasStoredMembers T>
  void fields(T& value) {
    StoredMembers<T>::visit(value, [this](auto&... members) { this->all(members...); });
  }
  template <class... Alternatives>
  void fields(std::variant<Alternatives...>& value) {
    uint64_t index = value.index();
    one(index);
    if (index >= sizeof...(Alternatives)) throw BadEntry();
    if constexpr (Entry::kReads)
      value = std::array{std::variant<Alternatives...>(Alternatives())...}[static_cast<size_t>(index)];
    std::visit([this](auto& alternative) { this->one(alternative); }, value);
  }
  void fields(Texture& texture) {
    texture.with_members([this](auto&... members) { this->all(members...); });
  }

  Entry& entry_;
  std::map<const void*, uint64_t> numbers_;
  std::vector<std::pair<std::shared_ptr<const void>, std::type_index>> shared_;
};

}  // namespace

uint64_t entry_version() {
  // Increase this when stored values change their meaning but not their layout, or when a reader's results change.
  constexpr uint64_t kRevision = 3;
  static const uint64_t version = [] {
    LayoutHash hash;
    hash.add_number(kRevision);
    hash.add_type<Provenance>();
    hash.add_type<Asset>();
    hash.add_type<decltype(Model::lods)>();
    return hash.value;
  }();
  return version;
}

void write_entry(EntryWriter& entry, const Provenance& provenance, const Model& model) {
  Provenance own = provenance;
  Model shared = model;
  Codec(entry).all(own, shared.asset, shared.lods);
  entry.finish(entry_version());
}

Provenance read_provenance(EntryReader& entry) {
  if (entry.version() != entry_version()) throw BadEntry();
  Provenance provenance;
  Codec(entry).all(provenance);
  return provenance;
}

Model read_model(EntryReader& entry) {
  Model model;
  Codec(entry).all(model.asset, model.lods);
  if (!model.asset || entry.left() > 0) throw BadEntry();
  return model;
}

}  // namespace durer
