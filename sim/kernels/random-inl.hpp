// Random words, and bits that are set with a given probability.

using Lanes = hn::CappedTag<Word, block_words>;
using Vector = hn::Vec<Lanes>;
constexpr std::size_t lanes = hn::MaxLanes(Lanes{});
constexpr std::size_t block_vectors = block_words / lanes;

/// A stream's eight xoshiro256++ generators (Blackman and Vigna), held in registers.
class XoshiroSource {
 public:
  explicit XoshiroSource(Stream& stream) : home_(stream.xoshiro.data()) {
    for (std::size_t i = 0; i < 4 * block_vectors; ++i)
      s_[i] = hn::Load(Lanes{}, home_ + i * lanes);
  }
  XoshiroSource(const XoshiroSource&) = delete;
  XoshiroSource& operator=(const XoshiroSource&) = delete;
  ~XoshiroSource() {
    for (std::size_t i = 0; i < 4 * block_vectors; ++i)
      hn::Store(s_[i], Lanes{}, home_ + i * lanes);
  }

  /// A block is drawn by asking for each of its vectors in turn.
  HWY_INLINE Vector next(std::size_t part) {
    Vector& a = s_[part];
    Vector& b = s_[part + block_vectors];
    Vector& c = s_[part + 2 * block_vectors];
    Vector& d = s_[part + 3 * block_vectors];
    const Vector result = hn::Add(hn::RotateRight<64 - 23>(hn::Add(a, d)), a);
    const Vector shifted = hn::ShiftLeft<17>(b);
    d = hn::Xor(d, b);
    b = hn::Xor3(b, c, a);
    c = hn::Xor3(c, a, shifted);
    a = hn::Xor(a, d);
    d = hn::RotateRight<64 - 45>(d);
    return result;
  }

 private:
  Word* home_;
  Vector s_[4 * block_vectors];
};

class TwisterSource {
 public:
  explicit TwisterSource(Stream& stream) : twister_(*stream.twister) {}

  HWY_INLINE Vector next(std::size_t /*part*/) {
    std::array<Word, lanes> words;
    for (Word& word : words) word = twister_();
    return hn::LoadU(Lanes{}, words.data());
  }

 private:
  boost::random::mt19937_64& twister_;
};

template <class Source>
void random_words_from(Stream& stream, Word* words, std::int64_t count) {
  Source source(stream);
  for (Word* block = words; block < words + count; block += block_words) {
    for (std::size_t part = 0; part < block_vectors; ++part) {
      hn::StoreU(source.next(part), Lanes{}, block + part * lanes);
    }
  }
}

void random_words(Stream& stream, Word* words, std::int64_t count) {
  (stream.twister ? random_words_from<TwisterSource>
                  : random_words_from<XoshiroSource>)(stream, words, count);
}

/// A bit is kept if a random fraction is below the probability. The first binary digits of all 64
/// fractions of a word are compared at once, one random word a digit, and each digit decides half
/// of the bits. After this many, the few that are left take one random word each. Seven digits
/// leave half a bit of a full word undecided, so an eighth would cost about as much as it saves.
constexpr int shared_digits = 7;
/// decide_lowest is always called this many times. One of the eight words of a block mostly needs
/// that, and a test would be a badly predicted branch. Both numbers fix the chain of a seed.
constexpr int unconditional_iterations = 2;

/// The bits of a block that are still undecided, and those that are kept.
struct Thinning {
  Vector undecided[block_vectors];
  Vector kept[block_vectors];
};

/// The digits of a probability that is the same for all bits.
class OneProbability {
 public:
  HWY_INLINE explicit OneProbability(std::uint64_t probability)
      : rest_(hn::Set(Lanes{}, probability << shared_digits >> 1)) {
    for (int i = 0; i < shared_digits; ++i)
      digits_[i] = hn::Set(Lanes{}, -(probability >> (63 - i) & 1));
  }

  /// One of the shared digits, for each bit of the vector that starts at this word.
  [[nodiscard]] HWY_INLINE Vector digit(int i, std::int64_t /*word*/) const { return digits_[i]; }
  /// The remaining digits, for one given bit of each word. They take 63 bits, so that the sign of
  /// a difference compares them.
  [[nodiscard]] HWY_INLINE Vector rest(std::int64_t /*word*/, Vector /*bit*/) const {
    return rest_;
  }

 private:
  Vector digits_[shared_digits];
  Vector rest_;
};

/// The same, where the bits that are marked have a second probability.
struct TwoProbabilities {
  [[nodiscard]] HWY_INLINE Vector digit(int i, std::int64_t word) const {
    const Vector second = hn::LoadU(Lanes{}, marks + word);
    return hn::OrAnd(hn::AndNot(second, plain.digit(i, word)), second, marked.digit(i, word));
  }
  [[nodiscard]] HWY_INLINE Vector rest(std::int64_t word, Vector bit) const {
    const auto is_plain = hn::Eq(hn::And(bit, hn::LoadU(Lanes{}, marks + word)), hn::Zero(Lanes{}));
    return hn::IfThenElse(is_plain, plain.rest(word, bit), marked.rest(word, bit));
  }

  OneProbability plain;
  OneProbability marked;
  const Word* marks;
};

/// Compares digit `i` in the block that starts at word `first`. A set random bit stands for a digit
/// that equals the probability's.
template <class Source, class Probability>
HWY_INLINE void compare_digit(Source& source, const Probability& probability, int i,
                              std::int64_t first, Thinning& block) {
  for (std::size_t part = 0; part < block_vectors; ++part) {
    const Vector still = hn::And(block.undecided[part], source.next(part));
    block.kept[part] = hn::OrAnd(block.kept[part], hn::Xor(block.undecided[part], still),
                                 probability.digit(i, first + part * lanes));
    block.undecided[part] = still;
  }
}

/// Decides the lowest undecided bit of each word, and says whether any is left.
template <class Source, class Probability>
HWY_INLINE bool decide_lowest(Source& source, const Probability& probability, std::int64_t first,
                              Thinning& block) {
  const hn::RebindToSigned<Lanes> signed_lanes;
  Vector left = hn::Zero(Lanes{});
  for (std::size_t part = 0; part < block_vectors; ++part) {
    const Vector undecided = block.undecided[part];
    const Vector still = hn::And(undecided, hn::Sub(undecided, hn::Set(Lanes{}, 1)));
    const Vector lowest = hn::Xor(undecided, still);
    const Vector difference = hn::Sub(hn::ShiftRight<1>(source.next(part)),
                                      probability.rest(first + part * lanes, lowest));
    const Vector below =
        hn::BitCast(Lanes{}, hn::BroadcastSignBit(hn::BitCast(signed_lanes, difference)));
    block.kept[part] = hn::OrAnd(block.kept[part], lowest, below);
    block.undecided[part] = still;
    left = hn::Or(left, still);
  }
  return !hn::AllTrue(Lanes{}, hn::Eq(left, hn::Zero(Lanes{})));
}

template <class Source, class Probability>
HWY_INLINE void thin_from(Stream& stream, Word* words, std::int64_t count,
                          const Probability& probability) {
  Source source(stream);
  for (std::int64_t first = 0; first < count; first += block_words) {
    Thinning block;
    for (std::size_t part = 0; part < block_vectors; ++part) {
      block.undecided[part] = hn::LoadU(Lanes{}, words + first + part * lanes);
      block.kept[part] = hn::Zero(Lanes{});
    }
    for (int i = 0; i < shared_digits; ++i) compare_digit(source, probability, i, first, block);
    for (int i = 1; i < unconditional_iterations; ++i)
      decide_lowest(source, probability, first, block);
    while (decide_lowest(source, probability, first, block)) {
    }
    for (std::size_t part = 0; part < block_vectors; ++part) {
      hn::StoreU(block.kept[part], Lanes{}, words + first + part * lanes);
    }
  }
}

HWY_NOINLINE void thin(Stream& stream, Word* words, std::int64_t count, std::uint64_t probability) {
  if (stream.twister)
    return thin_from<TwisterSource>(stream, words, count, OneProbability(probability));
  thin_from<XoshiroSource>(stream, words, count, OneProbability(probability));
}

HWY_NOINLINE void thin_mixed(Stream& stream, Word* words, std::int64_t count,
                             std::uint64_t probability, const Word* marks,
                             std::uint64_t probability_of_marked) {
  const TwoProbabilities both{OneProbability(probability), OneProbability(probability_of_marked),
                              marks};
  if (stream.twister) return thin_from<TwisterSource>(stream, words, count, both);
  thin_from<XoshiroSource>(stream, words, count, both);
}
