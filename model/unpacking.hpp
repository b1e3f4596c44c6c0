#pragma once

#include <concepts>
#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

/// A structured binding, such as `auto [strips, strings] = size`, must name every member of a
/// struct, and so would stop compiling when the struct gains one. A public struct that has grown
/// therefore lists its original members, and a structured binding goes on naming just those.
namespace ising_holes {

/// For a struct that has grown, a tuple of pointers to its original members.
template <class Struct>
inline constexpr std::tuple<> original_members{};

template <class Struct>
inline constexpr std::size_t original_count =
    std::tuple_size_v<decltype(original_members<std::remove_cvref_t<Struct>>)>;

template <class Struct>
concept Grown = std::same_as<Struct, std::remove_cv_t<Struct>> &&(original_count<Struct> > 0);

/// A struct in another namespace needs `using ising_holes::get` there.
template <std::size_t index, class Struct>
requires Grown<std::remove_cvref_t<Struct>>
constexpr auto&& get(Struct&& whole) {
  return std::forward<Struct>(whole).*
         std::get<index>(original_members<std::remove_cvref_t<Struct>>);
}

}  // namespace ising_holes

template <ising_holes::Grown Struct>
struct std::tuple_size<Struct>
    : std::integral_constant<std::size_t, ising_holes::original_count<Struct>> {};

template <std::size_t index, ising_holes::Grown Struct>
struct std::tuple_element<index, Struct> {
  using type = std::remove_reference_t<decltype(ising_holes::get<index>(std::declval<Struct&>()))>;
};
