#include "app/api/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/run/launcher.hpp"
#include "app/study/ranges.hpp"
#include "app/study/values.hpp"

namespace ising_holes::api {
namespace {

/// The text of a value that was typed after a flag, or null.
const std::string* text_after_flag(const Value& value) {
  const auto* typed = value.as<study::Unquoted>();
  return typed != nullptr && typed->after_flag ? &typed->text : nullptr;
}

const Argument<Unit> unit_argument{
    {"unit", "absolute|tc|beta|scaled",
     "TEMPS are T (default), T/Tc, 1/T or mass_slope strips (1 - T/Tc)", "absolute"},
    one(study::as_unit)};

/// What `read` makes of each item of a list or, after a flag, of the ends of FROM:TO:COUNT.
std::vector<double> as_reals(const Value& value, const std::function<double(const Value&)>& read) {
  const std::string* text = text_after_flag(value);
  if (text == nullptr || text->find(':') == std::string::npos) return list_of(read)(value);
  return study::parse_real_range(*text, [&](double end) { return read({end}); });
}

std::vector<double> as_temperatures(const Value& value, Unit unit) {
  return as_reals(value, [&](const Value& item) { return study::as_temperature(item, unit); });
}

}  // namespace

bool Arguments::has(const std::string& name) const {
  const auto found = given_.find(name);
  if (found == given_.end()) return false;
  const auto* other = found->second.value.as<study::Unsupported>();
  return other == nullptr || other->description != "None";
}

std::size_t limit_rows(std::initializer_list<std::size_t> factors) {
  std::size_t rows = 1;
  for (const std::size_t factor : factors) {
    if (factor > 0 && rows > study::most_rows / factor) {
      throw InputError(fmt::format("the lists multiply out to more than the limit of {} rows",
                                   study::most_rows));
    }
    rows *= factor;
  }
  return rows;
}

const Value& only_item(const Value& value) {
  const auto* list = value.as<study::List>();
  if (list == nullptr) return value;
  if (list->size() != 1) throw InputError("give a single value, not a list");
  return list->front();
}

Value split_at_commas(const Value& value) {
  const std::string* text = text_after_flag(value);
  if (text == nullptr) return value;
  study::List items;
  for (const std::string_view part : study::split(*text, ','))
    items.push_back({study::Unquoted{std::string(part), true}});
  return {std::move(items)};
}

std::function<std::vector<std::int64_t>(const Value&)> counts_in(std::int64_t least,
                                                                 std::int64_t most) {
  return [=](const Value& value) {
    const std::string* text = text_after_flag(value);
    if (text == nullptr) return study::as_list(value, study::count_in(least, most));
    std::vector<std::int64_t> counts;
    for (const std::string_view part : study::split(*text, ',')) {
      const std::vector<std::int64_t> range = study::parse_whole_range(part, least, most);
      limit_rows({counts.size() + range.size()});
      counts.insert(counts.end(), range.begin(), range.end());
    }
    return counts;
  };
}

std::vector<double> as_numbers_of(const Parameter& parameter, const Value& value) {
  if (!parameter.is_count()) return as_reals(value, study::as_positive);
  const std::vector<std::int64_t> counts = counts_in(parameter.least, parameter.most)(value);
  return {counts.begin(), counts.end()};
}

Argument<bool> switch_named(const std::string& name, const std::string& help) {
  return {{name, "", help, "false"}, one(study::as_truth)};
}

const Argument<exact::Formula> formula_argument{
    {"formula", "corrected|printed", "printed: with the paper's prefactor, wrong unless J' = J",
     "corrected"},
    choice_of<exact::Formula>({"corrected", "printed"})};

const Argument<int> threads_argument{
    {"threads", "K", "Default: OMP_NUM_THREADS, or the cores that it may use"},
    one(study::count_in(1, run::most_threads))};

const Argument<bool> report_argument{
    {"report", "", "Leave out report.html and figures/", "true", Option::optional, "--no-report"},
    one(study::as_truth)};

Options temperature_options() {
  return {{"temperature", "TEMPS", "A comma list, or FROM:TO:COUNT", "", Option::required,
           "-T,--temperature"},
          unit_argument};
}

Temperatures temperatures_of(const Arguments& arguments) {
  const Unit unit = arguments[unit_argument];
  if (unit == Unit::scaled && !arguments.has("size")) {
    throw study::KeyError({"a scaled temperature grows with the strips, so it needs a size",
                           {"give one as in --size 4x24", "give one as in size=(4, 24)"},
                           "size"});
  }
  return {arguments.read("temperature",
                         [&](const Value& value) { return as_temperatures(value, unit); }),
          unit};
}

}  // namespace ising_holes::api
