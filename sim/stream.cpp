#include "sim/stream.hpp"

#include <algorithm>
#include <boost/random/seed_seq.hpp>
#include <functional>
#include <locale>
#include <sstream>

#include "model/error.hpp"
#include "sim/identity.hpp"

namespace ising_holes::sim {
namespace {

boost::random::seed_seq seeds(const ChainSpec& spec, std::int64_t index) {
  std::vector<std::uint32_t> halves;
  const auto append = [&](Word word) {
    halves.push_back(static_cast<std::uint32_t>(word));
    halves.push_back(static_cast<std::uint32_t>(word >> 32));
  };
  // An added field comes with its place in the list, since those before it may be left out.
  std::vector<Word> added;
  Word place = 0;
  for_each_identity_value(spec, [&](const char*, const auto& value, FieldKind kind) {
    ++place;
    if (is_left_out(value, kind)) return;
    if (kind != FieldKind::added) return append(bits_of(value));
    added.insert(added.end(), {place, bits_of(value)});
  });
  append(index);
  std::ranges::for_each(added, append);
  return boost::random::seed_seq(halves);
}

/// Boost gives the state of a generator only as text.
std::stringstream plain_text() {
  std::stringstream text;
  text.imbue(std::locale::classic());
  return text;
}

/// Both generators stay at zero for ever, and never get there.
void require_alive(bool alive) {
  if (!alive) throw InputError("the stored state of a random stream is zero");
}

}  // namespace

Stream::Stream(const ChainSpec& spec, std::int64_t index) {
  boost::random::seed_seq sequence = seeds(spec, index);
  if (spec.generator == Generator::mt19937_64) {
    twister = std::make_unique<boost::random::mt19937_64>(sequence);
    return;
  }
  std::array<std::uint32_t, 8 * block_words> halves{};
  sequence.generate(halves.begin(), halves.end());
  for (std::size_t i = 0; i < xoshiro.size(); ++i) {
    xoshiro[i] = halves[2 * i] | Word{halves[2 * i + 1]} << 32;
  }
}

void Stream::seed_from(Word key, std::int64_t count) {
  constexpr Word increment = 0x9e3779b97f4a7c15;
  Word counter = key + xoshiro.size() * count * increment;
  for (Word& word : xoshiro) {
    word = counter += increment;
    word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
    word = (word ^ word >> 27) * 0x94d049bb133111eb;
    word ^= word >> 31;
  }
}

void Stream::save(std::vector<Word>& state) const {
  if (!twister) {
    state.insert(state.end(), xoshiro.begin(), xoshiro.end());
    return;
  }
  std::stringstream text = plain_text();
  text << *twister;
  for (Word word = 0; text >> word;) state.push_back(word);
}

void Stream::restore(std::span<const Word> state) {
  if (twister) {
    require_alive(std::ranges::any_of(state.subspan(1), std::identity{}));
    std::stringstream text = plain_text();
    for (const Word word : state) text << word << ' ';
    text >> *twister;
    return;
  }
  for (std::int64_t g = 0; g < block_words; ++g) {
    require_alive((state[g] | state[g + block_words] | state[g + 2 * block_words] |
                   state[g + 3 * block_words]) != 0);
  }
  std::ranges::copy(state, xoshiro.begin());
}

}  // namespace ising_holes::sim
