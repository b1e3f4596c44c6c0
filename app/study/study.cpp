#include "app/study/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>

#include "app/study/toml.hpp"
#include "app/study/values.hpp"
#include "exact/solution.hpp"

namespace ising_holes::study {
namespace {

template <class Field>
std::string model_line(const Scan& scan, const char* key, Field Model::*field) {
  std::vector<Field> in_step;
  in_step.reserve(scan.models.size());
  for (const Model& model : scan.models) in_step.push_back(model.*field);
  const std::set<Field> values(in_step.begin(), in_step.end());
  if (values.size() == 1) return fmt::format("{} = {}\n", key, in_step[0]);
  if (scan.paired) return fmt::format("{} = [{}]\n", key, fmt::join(in_step, ", "));
  return fmt::format("{} = [{}]\n", key, fmt::join(values, ", "));
}

std::string size_list(const std::vector<Size>& sizes) {
  std::vector<std::string> pairs;
  pairs.reserve(sizes.size());
  for (const Size& size : sizes)
    pairs.push_back(fmt::format("[{}, {}]", size.strips, size.strings));
  return fmt::format("[{}]", fmt::join(pairs, ", "));
}

template <class Choice>
std::string name_list(const std::vector<Choice>& choices) {
  std::vector<std::string_view> names(choices.size());
  std::ranges::transform(choices, names.begin(), [](Choice choice) { return name(choice); });
  return fmt::format("[\"{}\"]", fmt::join(names, "\", \""));
}

/// `prefix` is "scan." for the sections of a [[scan]].
std::string scan_text(const Scan& scan, std::string_view prefix) {
  const auto heading = [&](const char* section) {
    return fmt::format("\n[{}{}]\n", prefix, section);
  };
  std::string text = heading("model") + (scan.paired ? "paired = true\n" : "") +
                     model_line(scan, "string_spacing", &Model::string_spacing) +
                     model_line(scan, "strip_width", &Model::strip_width) +
                     model_line(scan, "string_length", &Model::string_length) +
                     model_line(scan, "j_vertical", &Model::j_vertical) +
                     model_line(scan, "j_horizontal", &Model::j_horizontal) + heading("lattice");
  if (scan.strips.empty() || scan.models.size() == 1) {
    text += fmt::format("sizes = {}\n", size_list(sizes_of(scan, scan.models[0])));
  } else {
    text += fmt::format("strips = [{}]\naspect = {}\n", fmt::join(scan.strips, ", "), scan.aspect);
  }
  text += fmt::format("boundary = {}\n", name_list(scan.boundaries));
  text += heading("temperature") + fmt::format("unit = \"{}\"\nvalues = [", name(scan.unit));
  for (std::size_t i = 0; i < scan.temperatures.size(); ++i) {
    text += fmt::format("{}{},", i % 6 == 0 ? "\n  " : " ", scan.temperatures[i]);
  }
  text += "\n]\n" + heading("simulation") +
          fmt::format(
              "algorithm = {}\nsweeps = {}\nthermalization = {}\n"
              "measure_every = {}\nreplicas = {}\nseed = {}\nrng = \"{}\"\n",
              name_list(scan.algorithms), scan.sweeps, scan.thermalization, scan.measure_every,
              scan.replicas, scan.seed, sim::name(scan.generator));
  if (scan.target_error) text += fmt::format("target_error = {}\n", *scan.target_error);
  text += fmt::format("correlations = {}\nimproved = {}\n", scan.correlations, scan.improved);
  return text + fmt::format("checkpoint_every = \"{}s\"\n", scan.checkpoint_seconds);
}

/// A key other than sweeps and replicas in which two scans differ, or null.
const char* conflicting_key(const Scan& a, const Scan& b) {
  for (const auto& [key, differs] :
       {std::pair{"thermalization", a.thermalization != b.thermalization},
        {"measure_every", a.measure_every != b.measure_every},
        {"seed", a.seed != b.seed},
        {"rng", a.generator != b.generator},
        {"target_error", a.target_error != b.target_error},
        {"correlations", a.correlations != b.correlations},
        {"improved", a.improved != b.improved},
        {"checkpoint_every", a.checkpoint_seconds != b.checkpoint_seconds}}) {
    if (differs) return key;
  }
  return nullptr;
}

/// The first replica of one point of a scan.
struct NamedPoint {
  PlannedChain chain;
  std::size_t scan;

  [[nodiscard]] auto key() const {
    return std::tuple(chain.spec.model, chain.spec.size, chain.spec.algorithm, -chain.spec.beta);
  }
};

void add_points(const Scan& scan, std::size_t index, std::vector<NamedPoint>& points) {
  for (const Model& model : scan.models) {
    const std::vector<Temperature> temperatures = temperatures_of(scan, model);
    for (const Size& size : multiply_out(sizes_of(scan, model), &Size::boundary, scan.boundaries)) {
      for (const sim::Algorithm algorithm : scan.algorithms) {
        for (const auto [temperature, beta] : temperatures) {
          points.push_back(
              {{{model, size, beta, algorithm, scan.generator, scan.seed, 0, scan.thermalization,
                 scan.measure_every, scan.correlations, scan.improved},
                temperature,
                scan.sweeps,
                scan.replicas,
                scan.target_error,
                scan.checkpoint_seconds},
               index});
        }
      }
    }
  }
}

}  // namespace

std::vector<Size> sizes_of(const Scan& scan, const Model& model) {
  std::vector<Size> sizes = scan.sizes;
  if (!scan.strips.empty()) {
    const exact::CriticalPoint critical = exact::critical_point(model);
    for (const std::int64_t strips : scan.strips) {
      sizes.push_back(exact::size_at_aspect(critical, strips, scan.aspect));
    }
  }
  for (const Size& size : sizes) lattice_counts(model, size);
  return sizes;
}

std::vector<Temperature> temperatures_of(const Scan& scan, const Model& model) {
  const double tc = scan.unit == Unit::tc ? exact::critical_point(model).tc : 0;
  std::vector<Temperature> temperatures;
  for (double value : scan.temperatures) {
    if (scan.unit == Unit::tc) value = round_to_digits(value * tc, 12);
    const double inverse = value == 0 ? std::numeric_limits<double>::infinity() : 1 / value;
    temperatures.push_back(scan.unit == Unit::beta ? Temperature{inverse, value}
                                                   : Temperature{value, inverse});
    validate_beta(temperatures.back().beta);
  }
  std::ranges::stable_sort(temperatures, std::greater(), &Temperature::beta);
  const auto same = [](const Temperature& a, const Temperature& b) { return a.beta == b.beta; };
  temperatures.erase(std::unique(temperatures.begin(), temperatures.end(), same),
                     temperatures.end());
  return temperatures;
}

std::vector<PlannedChain> chains_of(const Study& study, const OnConflict& on_conflict) {
  std::vector<NamedPoint> points;
  for (std::size_t i = 0; i < study.scans.size(); ++i) add_points(study.scans[i], i, points);
  std::ranges::stable_sort(points, {}, &NamedPoint::key);
  std::vector<PlannedChain> chains;
  for (auto first = points.begin(), other = first; first != points.end(); first = other) {
    PlannedChain chain = first->chain;
    for (++other; other != points.end() && other->key() == first->key(); ++other) {
      chain.sweeps = std::max(chain.sweeps, other->chain.sweeps);
      chain.replicas = std::max(chain.replicas, other->chain.replicas);
      const char* key = conflicting_key(study.scans[first->scan], study.scans[other->scan]);
      if (key != nullptr && on_conflict) on_conflict(first->scan, other->scan, key);
    }
    for (; chain.spec.replica < chain.replicas; ++chain.spec.replica) chains.push_back(chain);
  }
  return chains;
}

std::string to_toml(const Study& study) {
  std::string text = "# The study as resolved by ising-holes, with every default filled in.\n";
  if (!study.title.empty()) text += fmt::format("title = {}\n", quoted(study.title));
  if (study.scans.size() == 1) return text + scan_text(study.scans[0], "");
  for (const Scan& scan : study.scans) text += "\n[[scan]]\n" + scan_text(scan, "scan.");
  return text;
}

}  // namespace ising_holes::study
