#include "exact/attempt_impl.hpp"
#include "exact/multiprecision.hpp"

namespace ising_holes::exact {

template <>
struct NumberType<Widest> {
  using Real = Multiprecision<1344>;
};

template struct Attempt<Widest>;

}  // namespace ising_holes::exact
