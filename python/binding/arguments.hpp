#pragma once

#include <nanobind/nanobind.h>

#include <string_view>

#include "app/api/arguments.hpp"

/// Python's values as the typed values that study/ checks. The package has already turned NumPy's
/// types and all iterables into built-in ones.
namespace ising_holes::python {

namespace nb = nanobind;

/// The keys of a study that was given as a dict. A key whose value is None is left out.
study::Table keys_of(const nb::dict& study);

/// The same for the argument `overrides`, whose places start with override_place.
study::Table overrides_of(const nb::dict& overrides);
inline constexpr std::string_view override_place = "overrides[";

/// A call's arguments by name. Once made they need no GIL.
api::Arguments arguments_of(const nb::dict& given);

}  // namespace ising_holes::python
