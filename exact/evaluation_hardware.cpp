#include "exact/evaluation_impl.hpp"

namespace ising_holes::exact {

std::unique_ptr<Evaluation> in_double(const Query& query, const Precision& precision) {
  return evaluation_in<double>(query, precision);
}

std::unique_ptr<Evaluation> in_long_double(const Query& query, const Precision& precision) {
  return evaluation_in<long double>(query, precision);
}

}  // namespace ising_holes::exact
