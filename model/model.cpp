#include "model/model.hpp"

#include <fmt/format.h>

#include <string_view>

#include "model/error.hpp"
#include "model/geometry.hpp"

namespace ising_holes {
namespace {

void require_count(std::string_view name, std::int64_t value, std::int64_t least,
                   std::int64_t most) {
  if (value < least || value > most) {
    throw InputError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
  }
}

void require_magnitude(std::string_view name, double value) {
  if (!(value >= 1 / limits::magnitude && value <= limits::magnitude)) {
    throw InputError(fmt::format("{} must be positive, from {:g} to {:g}, not {}", name,
                                 1 / limits::magnitude, limits::magnitude, value));
  }
}

void require_couplings(const Geometry& geometry) {
  for (const Parameter& parameter : model_parameters) {
    if (!parameter.is_count()) require_magnitude(parameter.name, geometry.value_of(parameter));
  }
}

}  // namespace

void validate(const Model& model) {
  for (const Parameter& parameter : model_parameters) {
    if (const auto* count = std::get_if<std::int64_t ModelNumbers::*>(&parameter.member))
      require_count(parameter.name, ModelNumbers{model}.**count, parameter.least, parameter.most);
  }
  require_couplings(model);
}

void validate(const Geometry& geometry) {
  if (!geometry.pattern()) validate(geometry.as_strips());
  require_couplings(geometry);
}

void validate(const Size& size) {
  require_count("strips", size.strips, 1, limits::cells);
  require_count("strings", size.strings, 1, limits::cells);
}

void validate_beta(double beta) {
  if (beta != 0) require_magnitude("a non-zero beta", beta);
}

Counts cell_counts(const Model& model) {
  const std::int64_t strip_spins = (model.strip_width + 1) * model.string_spacing;
  return {.spins = strip_spins + model.string_length - 1,
          .horizontal_bonds = strip_spins,
          .strip_bonds = model.strip_width * model.string_spacing,
          .string_bonds = model.string_length};
}

Counts Geometry::counts(const Size& size) const {
  validate(*this);
  validate(size);
  const Counts cell = cell_counts();
  if (size.strips > limits::spins / cell.spins / size.strings) {
    throw InputError(
        fmt::format("a lattice of {} cells of {} spins has more than the limit of 2^40 spins",
                    to_string(size), cell.spins));
  }
  const std::int64_t cells = size.strips * size.strings;
  Counts counts{cells * cell.spins, cells * cell.horizontal_bonds, cells * cell.strip_bonds,
                cells * cell.string_bonds};
  const auto drop = [&](std::int64_t times, const Counts& lost) {
    counts = {counts.spins - times * lost.spins,
              counts.horizontal_bonds - times * lost.horizontal_bonds,
              counts.strip_bonds - times * lost.strip_bonds,
              counts.string_bonds - times * lost.string_bonds};
  };
  // An open bottom edge takes the paper's last strings away whole.
  const std::int64_t length = numbers_.string_length;
  if (!joins_top_and_bottom(size.boundary))
    drop(size.strings,
         pattern_ ? pattern_->across_bottom_edge() : Counts{length - 1, 0, 0, length});
  if (!joins_left_and_right(size.boundary))
    drop(size.strips,
         pattern_ ? pattern_->across_right_edge() : Counts{0, numbers_.strip_width + 1});
  return counts;
}

Counts lattice_counts(const Model& model, const Size& size) { return Geometry(model).counts(size); }

Counts torus_counts(const Model& model, const Size& size) { return lattice_counts(model, size); }

std::string_view name(Boundary boundary) {
  constexpr std::array<std::string_view, boundaries.size()> names{"periodic", "open-vertical",
                                                                  "open-horizontal", "open"};
  return names.at(static_cast<std::size_t>(boundary));
}

std::string to_string(const Model& model) { return to_string(Geometry(model)); }

std::string to_string(const Size& size) {
  std::string cells = fmt::format("{}x{}", size.strips, size.strings);
  if (size.boundary == Boundary::periodic) return cells;
  return fmt::format("{} {}", cells, name(size.boundary));
}

}  // namespace ising_holes
