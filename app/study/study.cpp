#include "app/study/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <set>

#include "app/study/toml.hpp"
#include "app/study/values.hpp"
#include "exact/solution.hpp"

namespace ising_holes::study {
namespace {

template <class Field>
std::string model_line(const Study& study, const char* key, Field Model::*field) {
  std::set<Field> values;
  for (const Model& model : study.models) values.insert(model.*field);
  if (values.size() == 1) return fmt::format("{} = {}\n", key, *values.begin());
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

}  // namespace

std::vector<Size> sizes_of(const Study& study, const Model& model) {
  std::vector<Size> sizes = study.sizes;
  if (!study.strips.empty()) {
    const exact::CriticalPoint critical = exact::critical_point(model);
    for (const std::int64_t strips : study.strips) {
      sizes.push_back(exact::size_at_aspect(critical, strips, study.aspect));
    }
  }
  for (const Size& size : sizes) lattice_counts(model, size);
  return sizes;
}

std::vector<Temperature> temperatures_of(const Study& study, const Model& model) {
  const double tc = study.unit == Unit::tc ? exact::critical_point(model).tc : 0;
  std::vector<Temperature> temperatures;
  for (double value : study.temperatures) {
    if (study.unit == Unit::tc) value = round_to_digits(value * tc, 12);
    const double inverse = value == 0 ? std::numeric_limits<double>::infinity() : 1 / value;
    temperatures.push_back(study.unit == Unit::beta ? Temperature{inverse, value}
                                                    : Temperature{value, inverse});
    validate_beta(temperatures.back().beta);
  }
  std::ranges::stable_sort(temperatures, std::greater(), &Temperature::beta);
  const auto same = [](const Temperature& a, const Temperature& b) { return a.beta == b.beta; };
  temperatures.erase(std::unique(temperatures.begin(), temperatures.end(), same),
                     temperatures.end());
  return temperatures;
}

std::int64_t sweeps_per_chain(const Study& study) {
  return study.thermalization + study.sweeps / study.measure_every * study.measure_every;
}

std::vector<PlannedChain> chains_of(const Study& study) {
  std::vector<PlannedChain> chains;
  for (const Model& model : study.models) {
    const std::vector<Temperature> temperatures = temperatures_of(study, model);
    for (const Size& size :
         multiply_out(sizes_of(study, model), &Size::boundary, study.boundaries)) {
      for (const sim::Algorithm algorithm : study.algorithms) {
        for (const auto [temperature, beta] : temperatures) {
          for (std::int64_t replica = 0; replica < study.replicas; ++replica) {
            chains.push_back(
                {{model, size, beta, algorithm, study.generator, study.seed, replica,
                  study.thermalization, study.measure_every, study.correlations, study.improved},
                 temperature});
          }
        }
      }
    }
  }
  return chains;
}

std::string to_toml(const Study& study) {
  std::string text = "# The study as resolved by ising-holes, with every default filled in.\n";
  if (!study.title.empty()) text += fmt::format("title = {}\n", quoted(study.title));
  text += "\n[model]\n" + model_line(study, "string_spacing", &Model::string_spacing) +
          model_line(study, "strip_width", &Model::strip_width) +
          model_line(study, "string_length", &Model::string_length) +
          model_line(study, "j_vertical", &Model::j_vertical) +
          model_line(study, "j_horizontal", &Model::j_horizontal) + "\n[lattice]\n";
  if (study.strips.empty() || study.models.size() == 1) {
    text += fmt::format("sizes = {}\n", size_list(sizes_of(study, study.models[0])));
  } else {
    text +=
        fmt::format("strips = [{}]\naspect = {}\n", fmt::join(study.strips, ", "), study.aspect);
  }
  text += fmt::format("boundary = {}\n", name_list(study.boundaries));
  text += fmt::format("\n[temperature]\nunit = \"{}\"\nvalues = [", name(study.unit));
  for (std::size_t i = 0; i < study.temperatures.size(); ++i) {
    text += fmt::format("{}{},", i % 6 == 0 ? "\n  " : " ", study.temperatures[i]);
  }
  text += fmt::format(
      "\n]\n\n[simulation]\nalgorithm = {}\nsweeps = {}\nthermalization = {}\n"
      "measure_every = {}\nreplicas = {}\nseed = {}\nrng = \"{}\"\n",
      name_list(study.algorithms), study.sweeps, study.thermalization, study.measure_every,
      study.replicas, study.seed, sim::name(study.generator));
  if (study.target_error) text += fmt::format("target_error = {}\n", *study.target_error);
  text += fmt::format("correlations = {}\nimproved = {}\n", study.correlations, study.improved);
  return text + fmt::format("checkpoint_every = \"{}s\"\n", study.checkpoint_seconds);
}

}  // namespace ising_holes::study
