#include "exact/verify/paper_form.hpp"

#include <boost/math/quadrature/gauss.hpp>

namespace ising_holes::exact::verify {

PaperStrip paper_strip(const ModelNumbers& model, Real beta, Real phi) {
  const Real k = beta * model.j_horizontal, z = std::tanh(beta * model.j_vertical);
  skip_above(1000, static_cast<double>(k), "J'/T");
  const Real minus = exp(-2 * k) + 2 * sinh(2 * k) * sin(phi / 2) * sin(phi / 2);
  const Real plus = exp(-2 * k) + 2 * sinh(2 * k) * cos(phi / 2) * cos(phi / 2);
  const Real twist = sinh(2 * k) * sin(phi), split = minus / z - z * plus;
  const Real spread = sqrt(split * split + 4 * twist * twist);  // alpha - 1 / alpha
  const Real log_power = static_cast<Real>(model.strip_width + 1) * std::asinh(spread / 2);

  // F = z (w alpha^(m + 1) + (1 - w) alpha^-(m + 1)). The smaller weight comes from the product of
  // the two, since the difference that defines it would lose every digit.
  const Real larger = (1 + abs(split) / spread) / 2;
  const Real smaller = twist * twist / (spread * spread * larger);
  const Real decay = exp(-2 * log_power);
  const Real f = z * (split > 0 ? larger + smaller * decay : smaller + larger * decay);
  return {log_power + log(f), -twist * expm1(-2 * log_power) / (spread * f)};
}

TauRho tau_rho(const ModelNumbers& model, Real beta, Real angle) {
  const auto spacing = static_cast<Real>(model.string_spacing);
  const Real log_z = log_tanh(beta * model.j_vertical);
  const Real log_string =
      static_cast<Real>(model.string_length) * log_tanh(beta * model.j_string) - log(spacing);
  const Real log_delta = log_z - 2 * log_cosh(beta * model.j_horizontal);  // ln z (1 - z'^2)
  Real log_front = spacing * (static_cast<Real>(model.strip_width + 1) * log_delta - log_z);
  Real a = 0, b = 0;
  for (std::int64_t k = 0; k < model.string_spacing; ++k) {
    const Real phi = (2 * pi<Real>() * static_cast<Real>(k) + angle) / spacing;
    const PaperStrip strip = paper_strip(model, beta, phi);
    log_front += strip.log_f;
    a += exp(log_string - strip.log_f);
    b += exp(log_string) * strip.d_over_f;
  }
  return {log_front, (1 - a) * (1 - a) + b * b, 2 * a};
}

const std::vector<PanelNode>& panels() {
  static const std::vector<PanelNode> rule = [] {
    using Gauss = boost::math::quadrature::gauss<Real, 20>;
    std::vector<PanelNode> nodes;
    for (Real end = 1; end > 1e-15L; end /= 4) {
      const Real middle = end * 5 / 8, half = end * 3 / 8;
      for (std::size_t i = 0; i < Gauss::abscissa().size(); ++i) {
        for (const Real offset : {-half * Gauss::abscissa()[i], half * Gauss::abscissa()[i]}) {
          nodes.push_back({pi<Real>() * (middle + offset), half * Gauss::weights()[i]});
        }
      }
    }
    return nodes;
  }();
  return rule;
}

}  // namespace ising_holes::exact::verify
