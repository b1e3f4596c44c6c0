#include "exact/attempt_impl.hpp"
#include "exact/multiprecision.hpp"

namespace ising_holes::exact {

template <>
struct NumberType<Wide> {
  using Real = Multiprecision<255>;
};

template struct Attempt<Wide>;

}  // namespace ising_holes::exact
