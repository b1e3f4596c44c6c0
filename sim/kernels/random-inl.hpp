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

/// `digit` is all ones or all zeros. A set random bit stands for a digit that equals it.
template <class Source>
HWY_INLINE void compare_digit(Source& source, Vector digit, Thinning& block) {
  for (std::size_t part = 0; part < block_vectors; ++part) {
    const Vector still = hn::And(block.undecided[part], source.next(part));
    block.kept[part] = hn::OrAnd(block.kept[part], hn::Xor(block.undecided[part], still), digit);
    block.undecided[part] = still;
  }
}

/// Decides the lowest undecided bit of each word, and says whether any is left. `rest` holds the
/// remaining digits in 63 bits, so that the sign of a difference compares them.
template <class Source>
HWY_INLINE bool decide_lowest(Source& source, Vector rest, Thinning& block) {
  const hn::RebindToSigned<Lanes> signed_lanes;
  Vector left = hn::Zero(Lanes{});
  for (std::size_t part = 0; part < block_vectors; ++part) {
    const Vector difference = hn::Sub(hn::ShiftRight<1>(source.next(part)), rest);
    const Vector below =
        hn::BitCast(Lanes{}, hn::BroadcastSignBit(hn::BitCast(signed_lanes, difference)));
    const Vector undecided = block.undecided[part];
    const Vector still = hn::And(undecided, hn::Sub(undecided, hn::Set(Lanes{}, 1)));
    block.kept[part] = hn::OrAnd(block.kept[part], hn::Xor(undecided, still), below);
    block.undecided[part] = still;
    left = hn::Or(left, still);
  }
  return !hn::AllTrue(Lanes{}, hn::Eq(left, hn::Zero(Lanes{})));
}

template <class Source>
void thin_from(Stream& stream, Word* words, std::int64_t count, std::uint64_t probability) {
  Source source(stream);
  Vector digits[shared_digits];
  for (int i = 0; i < shared_digits; ++i)
    digits[i] = hn::Set(Lanes{}, -(probability >> (63 - i) & 1));
  const Vector rest = hn::Set(Lanes{}, probability << shared_digits >> 1);
  for (Word* first = words; first < words + count; first += block_words) {
    Thinning block;
    for (std::size_t part = 0; part < block_vectors; ++part) {
      block.undecided[part] = hn::LoadU(Lanes{}, first + part * lanes);
      block.kept[part] = hn::Zero(Lanes{});
    }
    for (const Vector& digit : digits) compare_digit(source, digit, block);
    for (int i = 1; i < unconditional_iterations; ++i) decide_lowest(source, rest, block);
    while (decide_lowest(source, rest, block)) {
    }
    for (std::size_t part = 0; part < block_vectors; ++part) {
      hn::StoreU(block.kept[part], Lanes{}, first + part * lanes);
    }
  }
}

void thin(Stream& stream, Word* words, std::int64_t count, std::uint64_t probability) {
  (stream.twister ? thin_from<TwisterSource> : thin_from<XoshiroSource>)(stream, words, count,
                                                                         probability);
}
