#pragma once

#include "exact/cell_evaluation.hpp"
#include "exact/closed_form.hpp"

/// The definitions behind exact/evaluation.hpp. Only the files evaluation_*.cpp include this.
namespace ising_holes::exact {

template <class Real>
std::unique_ptr<Evaluation> evaluation_in(const Query& query, const Precision& precision) {
  if (query.geometry.pattern()) return std::make_unique<CellEvaluation<Real>>(query, precision);
  return std::make_unique<ClosedForm<Real>>(query, precision);
}

}  // namespace ising_holes::exact
