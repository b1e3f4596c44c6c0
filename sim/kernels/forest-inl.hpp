// Union-find on labels. A parent is never above its child, so a root is its cluster's first label.

/// Joins two trees. Most labels are within two steps of their root, so the loop seldom runs.
HWY_INLINE void unite(Label* parent, Label first, Label second) {
  Label a = parent[parent[first]];
  Label b = parent[parent[second]];
  while (HWY_UNLIKELY(((parent[a] ^ a) | (parent[b] ^ b)) != 0)) {
    a = parent[a] = parent[parent[a]];
    b = parent[b] = parent[parent[b]];
  }
  const Label low = std::min(a, b);
  parent[a ^ b ^ low] = low;
  parent[first] = low;
  parent[second] = low;
}

/// Hangs the higher root of each pair on the lower. Of several pairs with one higher root, only
/// the first takes effect.
HWY_INLINE void hook_roots(Label* parent, const Pairs& pairs, std::int64_t count) {
  HWY_UNROLL(4)
  for (std::int64_t i = count - 1; i >= 0; --i) parent[pairs.high[i]] = pairs.low[i];
}

/// Makes every parent a root. A label's parent has been done before it.
HWY_INLINE void flatten(Label* parent, std::int64_t labels) {
  HWY_UNROLL(4)
  for (std::int64_t i = 0; i < labels; ++i) parent[i] = parent[parent[i]];
}

/// Replaces labels by their parents, and keeps the pairs that still differ. Returns their number.
HWY_INLINE std::int64_t keep_unjoined(const Label* parent, Pairs& pairs, std::int64_t count) {
  std::int64_t kept = 0;
  std::int64_t i = 0;
#if ISING_HOLES_AVX2
  HWY_UNROLL(4)
  for (; i < count; ++i) {
    pairs.low[i] = static_cast<ShortLabel>(parent[pairs.low[i]]);
    pairs.high[i] = static_cast<ShortLabel>(parent[pairs.high[i]]);
  }
  kept = keep_different(pairs, count);
#elif ISING_HOLES_AVX512
  const hn::Full512<std::int32_t> wide;
  const hn::Full256<ShortLabel> narrow;
  const auto* table = reinterpret_cast<const std::int32_t*>(parent);
  for (; i + 16 <= count; i += 16) {
    const auto a =
        hn::GatherIndex(wide, table, hn::PromoteTo(wide, hn::LoadU(narrow, &pairs.low[i])));
    const auto b =
        hn::GatherIndex(wide, table, hn::PromoteTo(wide, hn::LoadU(narrow, &pairs.high[i])));
    const auto differ = hn::Ne(a, b);
    hn::StoreU(hn::DemoteTo(narrow, hn::Compress(hn::Min(a, b), differ)), narrow, &pairs.low[kept]);
    hn::StoreU(hn::DemoteTo(narrow, hn::Compress(hn::Max(a, b), differ)), narrow,
               &pairs.high[kept]);
    kept += count_bits(differ.raw);
  }
#endif
  for (; i < count; ++i) {
    const Label a = parent[pairs.low[i]];
    const Label b = parent[pairs.high[i]];
    const Label low = std::min(a, b);
    pairs.low[kept] = static_cast<ShortLabel>(low);
    pairs.high[kept] = static_cast<ShortLabel>(a ^ b ^ low);
    kept += a != b ? 1 : 0;
  }
  return kept;
}

/// Makes the forest of some labels from their pairs. A round over all the pairs has no branch and
/// no step that waits for another, and leaves about a ninth of them. A round also costs a
/// pass over all the labels, so once there are 16 labels for each pair, the rest are joined one by
/// one.
HWY_NOINLINE void grow_forest(Label* parent, std::int64_t labels, Pairs& pairs,
                              std::int64_t count) {
  for (Label label = 0; label < static_cast<Label>(labels); ++label) parent[label] = label;
  while (count > labels / 16) {
    hook_roots(parent, pairs, count);
    flatten(parent, labels);
    count = keep_unjoined(parent, pairs, count);
  }
  for (std::int64_t i = 0; i < count; ++i) unite(parent, pairs.low[i], pairs.high[i]);
}
