#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "sim/chain.hpp"

/// What names a chain. Its random streams, the name of its folder, the attributes of its files and
/// the check on opening them all loop over the one list here.
namespace ising_holes::sim {

enum class FieldKind {
  /// The readable part of the folder's name shows its exact value.
  readable,
  /// It enters the hash that ends the folder's name.
  hashed,
  /// It came after release 1.0. It is hashed too, but is left out everywhere while it is zero, so
  /// that older chains keep their names and their random streams.
  added,
};

/// Calls visit(name, field, kind) for each field of a ChainSpec, which may be const, that names the
/// chain. The order is part of the stored format: a new field goes last, as FieldKind::added.
template <class Spec, class Visit>
constexpr void for_each_identity_field(Spec& spec, Visit visit) {
  visit("string_spacing", spec.model.string_spacing, FieldKind::readable);
  visit("strip_width", spec.model.strip_width, FieldKind::readable);
  visit("string_length", spec.model.string_length, FieldKind::readable);
  visit("j_vertical", spec.model.j_vertical, FieldKind::hashed);
  visit("j_horizontal", spec.model.j_horizontal, FieldKind::hashed);
  visit("strips", spec.size.strips, FieldKind::readable);
  visit("strings", spec.size.strings, FieldKind::readable);
  visit("beta", spec.beta, FieldKind::hashed);
  visit("algorithm", spec.algorithm, FieldKind::readable);
  visit("rng", spec.generator, FieldKind::hashed);
  visit("seed", spec.seed, FieldKind::hashed);
  visit("replica", spec.replica, FieldKind::readable);
  visit("boundary", spec.size.boundary, FieldKind::added);
}

/// The members of ChainSpec that do not name a chain: thermalization, measure_every, correlations
/// and improved.
inline constexpr int other_fields = 4;

/// Is this an added field that still has the value which older chains imply?
template <class Value>
constexpr bool is_left_out(const Value& value, FieldKind kind) {
  return kind == FieldKind::added && value == Value{};
}

/// A field's value as 64 bits. Adding zero turns -0 into +0.
template <class Value>
constexpr std::uint64_t bits_of(Value value) {
  if constexpr (std::is_floating_point_v<Value>) return std::bit_cast<std::uint64_t>(value + 0.0);
  return static_cast<std::uint64_t>(value);
}

/// All the values of each enumeration in the list, so that a stored name can be looked up.
constexpr auto values_of(Algorithm) {
  return std::array{Algorithm::swendsen_wang, Algorithm::wolff};
}
constexpr auto values_of(Generator) {
  return std::array{Generator::xoshiro256pp, Generator::mt19937_64};
}
constexpr auto values_of(Boundary) { return boundaries; }

namespace identity_check {

struct AnyValue {
  template <class Type>
  operator Type() const;
};

/// The number of a struct's members, which is the most initializers that its braces take.
template <class Struct, class... Given>
constexpr int members() {
  if constexpr (requires { Struct{Given{}..., AnyValue{}}; }) {
    return members<Struct, Given..., AnyValue>();
  } else {
    return sizeof...(Given);
  }
}

constexpr int listed_fields() {
  const ChainSpec spec;
  int count = 0;
  for_each_identity_field(spec, [&](auto&&...) { ++count; });
  return count;
}

// The model and the size count by their own members, in place of their two in ChainSpec.
static_assert(listed_fields() + other_fields ==
                  members<Model>() + members<Size>() + members<ChainSpec>() - 2,
              "A member of Model, Size or ChainSpec is missing from for_each_identity_field");

}  // namespace identity_check
}  // namespace ising_holes::sim
