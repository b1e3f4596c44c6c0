#include "exact/solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "exact/lattice_solution.hpp"
#include "model/error.hpp"

namespace ising_holes::exact {

Thermodynamics infinite_lattice(const Model& model, double beta, const Options& options) {
  return Solution(model, options).at(std::nullopt, beta);
}

Thermodynamics finite_lattice(const Model& model, const Size& size, double beta,
                              const Options& options) {
  return Solution(model, options).at(size, beta);
}

Thermodynamics torus(const Model& model, const Size& size, double beta, const Options& options) {
  return finite_lattice(model, size, beta, options);
}

SharesByKind shares_by_kind(const Model& model, const std::optional<Size>& size, double beta,
                            const Options& options) {
  const KindNumbers numbers = Solution(model, options).solve_kinds({size, beta, Unit::beta});
  return {{numbers[0].value, numbers[1].value},
          {numbers[2].value, numbers[3].value},
          {numbers[4].value, numbers[5].value}};
}

std::optional<std::string> why_out_of_reach(const Model& model, const Size& size,
                                            const Options& options) {
  return Solution(model, options).why_out_of_reach(size);
}

double seconds_per_point(const Model& model, const Size& size, const Options& options) {
  return Solution(model, options).seconds_per_point(size);
}

CriticalPoint critical_point(const Model& model) { return Solution(model).critical().required(); }

void validate_aspect(double aspect) {
  if (!(aspect > 0 && std::isfinite(aspect))) {
    throw InputError(fmt::format("aspect must be positive and finite, not {}", aspect));
  }
}

double aspect_of(const CriticalPoint& critical, const Size& size) {
  validate(size);
  return critical.velocity * static_cast<double>(size.strips) / static_cast<double>(size.strings);
}

Size size_at_aspect(const CriticalPoint& critical, std::int64_t strips, double aspect) {
  validate(Size{strips, 1});
  validate_aspect(aspect);
  const double strings = std::round(critical.velocity * static_cast<double>(strips) / aspect);
  if (!(strings <= static_cast<double>(limits::cells))) {
    throw InputError(fmt::format(
        "{} strips at aspect {} need {:.3g} strings, as the velocity is {:.3g}; the limit is {:g}",
        strips, aspect, strings, critical.velocity, static_cast<double>(limits::cells)));
  }
  return {strips, std::max<std::int64_t>(1, static_cast<std::int64_t>(strings))};
}

}  // namespace ising_holes::exact
