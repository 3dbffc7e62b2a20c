// Hashes the layout of a type that the model cache stores: the names, offsets and sizes of its members, recursively.
#pragma once

#include "formats/cache/stored_members.h"
#include "renderer/core/hash.h"

namespace durer {

class LayoutHash {
 public:
  /// Only the type of the argument matters.
  template <class T>
  void add(const T* /*type*/) {
    add_number(sizeof(T));
    if constexpr (HasStoredMembers<T>) {
      value = hash_with(value, StoredMembers<T>::kNames);
      const typename StoredMembers<T>::Probe probe{};
      probe.visit([&](const auto&... members) {
        ((add_number(
              static_cast<uint64_t>(reinterpret_cast<const char*>(&members) - reinterpret_cast<const char*>(&probe))),
          add(&members)),
         ...);
      });
    } else if constexpr (requires { typename T::element_type; }) {
      add_type<std::remove_const_t<typename T::element_type>>();
    } else if constexpr (requires { typename T::value_type; }) {
      add_type<typename T::value_type>();
    } else {
      static_assert(std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_empty_v<T>,
                    "List this struct in stored_members.h");
      add_number(std::is_floating_point_v<T> ? 2 : std::is_signed_v<T> ? 1 : 0);
    }
  }
  template <class... Alternatives>
  void add(const std::variant<Alternatives...>* /*type*/) {
    (add_type<Alternatives>(), ...);
  }
  void add(const Texture* /*type*/) {
    Texture().with_members([this](const auto&... members) { (this->add(&members), ...); });
  }
  /// Animated assets are not cached.
  void add(const std::shared_ptr<const Animation>* /*type*/) {}

  template <class T>
  void add_type() {
    add(static_cast<const T*>(nullptr));
  }
  void add_number(uint64_t number) { value = hash_with(value, number); }

  uint64_t value = 0;
};

}  // namespace durer
