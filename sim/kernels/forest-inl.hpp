// Union-find on labels. A parent is never above its child, so a root is its cluster's first label.

template <class T>
HWY_INLINE void unite(T* parent, T first, T second) {
  T a = parent[parent[first]];
  T b = parent[parent[second]];
  while (HWY_UNLIKELY(((parent[a] ^ a) | (parent[b] ^ b)) != 0)) {
    a = parent[a] = parent[parent[a]];
    b = parent[b] = parent[parent[b]];
  }
  const T low = std::min(a, b);
  parent[a ^ b ^ low] = low;
  parent[first] = low;
  parent[second] = low;
}
