#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

#include "sim/chain.hpp"

/// What names a chain. Its random streams, the name of its folder, the attributes of its files and
/// the check on opening them all loop over the one list here.
namespace ising_holes::sim {

enum class FieldKind {
  /// The readable part of the folder's name shows its exact value.
  readable,
  /// It enters the hash that ends the folder's name.
  hashed,
  /// It came after release 1.0. It is hashed too, but is left out everywhere while it is zero or
  /// absent, so that older chains keep their names and their random streams.
  added,
};

template <class Value>
struct Field {
  const char* name;
  Value& value;
  FieldKind kind;
};

/// The fields that name a chain. Their order is part of the stored format: a new field goes last,
/// as FieldKind::added.
inline auto identity_fields(ChainSpec& spec) {
  const auto field = []<class Value>(const char* name, Value& value, FieldKind kind) {
    return Field<Value>{name, value, kind};
  };
  return std::tuple(field("string_spacing", spec.model.string_spacing, FieldKind::readable),
                    field("strip_width", spec.model.strip_width, FieldKind::readable),
                    field("string_length", spec.model.string_length, FieldKind::readable),
                    field("j_vertical", spec.model.j_vertical, FieldKind::hashed),
                    field("j_horizontal", spec.model.j_horizontal, FieldKind::hashed),
                    field("strips", spec.size.strips, FieldKind::readable),
                    field("strings", spec.size.strings, FieldKind::readable),
                    field("beta", spec.beta, FieldKind::hashed),
                    field("algorithm", spec.algorithm, FieldKind::readable),
                    field("rng", spec.generator, FieldKind::hashed),
                    field("seed", spec.seed, FieldKind::hashed),
                    field("replica", spec.replica, FieldKind::readable),
                    field("boundary", spec.size.boundary, FieldKind::added),
                    field("j_string", spec.j_string, FieldKind::added),
                    field("cell", spec.cell, FieldKind::added));
}

/// Calls visit(name, field, kind) for each of them.
template <class Visit>
void for_each_identity_field(ChainSpec& spec, Visit visit) {
  std::apply([&](auto... field) { (visit(field.name, field.value, field.kind), ...); },
             identity_fields(spec));
}

/// The same with a copy of each value. All ways to state one geometry give the same values, so a
/// j_string that equals j_vertical is left out, and a drawn cell has counts of zero.
template <class Visit>
void for_each_identity_value(ChainSpec spec, Visit visit) {
  spec.set_geometry(spec.geometry());
  for_each_identity_field(spec, visit);
}

/// The members of ChainSpec that do not name a chain: thermalization, measure_every, correlations,
/// improved and maps.
inline constexpr int other_fields = 5;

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
inline std::uint64_t bits_of(const Pattern& cell) { return cell.hash(); }
template <class Value>
std::uint64_t bits_of(const std::optional<Value>& value) {
  return value ? bits_of(*value) : 0;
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

constexpr int listed_fields =
    std::tuple_size_v<decltype(identity_fields(std::declval<ChainSpec&>()))>;

// The model and the size count by their own members, in place of their two in ChainSpec.
static_assert(listed_fields + other_fields ==
                  members<Model>() + members<Size>() + members<ChainSpec>() - 2,
              "A member of Model, Size or ChainSpec is missing from identity_fields");

}  // namespace identity_check
}  // namespace ising_holes::sim
