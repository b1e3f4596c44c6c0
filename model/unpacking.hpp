#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

/// A structured binding, such as `auto [strips, strings] = size`, must name every member of a
/// struct, and so would stop compiling when the struct gains one. A public struct that has grown
/// therefore lists its original members, and a structured binding goes on naming just those.
/// Prefer a new type to letting another struct grow.
namespace ising_holes {

/// Only ISING_HOLES_ORIGINAL_MEMBERS gives this its `pointers`, a tuple of pointers to members.
template <class Struct>
struct OriginalMembers {};

/// A struct in another namespace needs `using ising_holes::get` there.
template <std::size_t index, class Struct,
          class Members = OriginalMembers<std::remove_cvref_t<Struct>>,
          class = decltype(Members::pointers)>
constexpr auto&& get(Struct&& whole) {
  return std::forward<Struct>(whole).*std::get<index>(Members::pointers);
}

}  // namespace ising_holes

/// Use it outside any namespace, with the members written as &S::name. It specializes the standard
/// templates for this one struct, and so leaves every other type's structured bindings alone.
#define ISING_HOLES_ORIGINAL_MEMBERS(Struct, ...)                                     \
  template <>                                                                         \
  struct ising_holes::OriginalMembers<Struct> {                                       \
    using S = Struct;                                                                 \
    static constexpr auto pointers = std::make_tuple(__VA_ARGS__);                    \
  };                                                                                  \
  template <>                                                                         \
  struct std::tuple_size<Struct>                                                      \
      : std::tuple_size<decltype(ising_holes::OriginalMembers<Struct>::pointers)> {}; \
  template <std::size_t index>                                                        \
  struct std::tuple_element<index, Struct>                                            \
      : std::remove_reference<decltype(ising_holes::get<index>(std::declval<Struct&>()))> {}
