#pragma once

#include <algorithm>
#include <iterator>
#include <map>
#include <memory>
#include <optional>

#include "exact/piece.hpp"

/// The joins of exact/piece.hpp run backwards, as in reverse-mode differentiation.
///
/// A result depends on a piece through its scattering matrix, and through a multiple of its
/// log_determinant, the `weight`. Its gradient is the matrix of its derivatives by the entries of
/// the former. For a complex piece, the result changes by the real part of what the gradient gives.
namespace ising_holes::exact {

/// How a piece acts on a larger one that it is part of.
template <class Scalar>
struct Embedding {
  Indices kept, joined;    ///< Its ends that are still loose, and the others.
  std::size_t first = 0;   ///< The place of the first kept end in the larger piece.
  JetMatrix<Scalar> in;    ///< [i][j]: from the larger piece's end j into the joined end i.
  JetMatrix<Scalar> out;   ///< [i][j]: out of the joined end i to the larger piece's end j.
  JetMatrix<Scalar> back;  ///< [i][j]: out of the joined end i, and back into the joined end j.

  /// The piece's gradient, from that of the larger piece.
  [[nodiscard]] JetMatrix<Scalar> gradient(const JetMatrix<Scalar>& larger,
                                           const RealOf<Scalar>& weight) const {
    const std::size_t size = kept.size() + joined.size(), outer = larger.rows();
    // Row j of this is the larger gradient, applied to the paths that enter the piece at its end j.
    JetMatrix<Scalar> entering(size, outer);
    for (std::size_t p = 0; p < outer; ++p) {
      for (std::size_t j = 0; j < kept.size(); ++j) entering[kept[j]][p] = larger[p][first + j];
      for (std::size_t j = 0; j < joined.size(); ++j)
        entering[joined[j]][p] = dot(larger[p], in[j], outer);
    }
    JetMatrix<Scalar> own(size, size);
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = 0; i < kept.size(); ++i) own[kept[i]][j] = entering[j][first + i];
      for (std::size_t i = 0; i < joined.size(); ++i)
        own[joined[i]][j] = dot(out[i], entering[j], outer);
    }
    const Scalar factor{Jet<RealOf<Scalar>>{-weight}};
    for (std::size_t i = 0; i < joined.size(); ++i) {
      for (std::size_t j = 0; j < joined.size(); ++j)
        own[joined[i]][joined[j]] += factor * back[i][j];
    }
    return own;
  }
};

/// Of `a` and of `b` in their join. A path out of a piece is one into it, run backwards.
template <class Scalar>
std::array<Embedding<Scalar>, 2> embeddings(const Piece<Scalar>& a, const Piece<Scalar>& b,
                                            Direction direction) {
  const Crossings<Scalar> in(a, b, direction);
  const Crossings<Scalar> out({a.ends, a.scattering.transposed()},
                              {b.ends, b.scattering.transposed()}, direction);
  return {{{in.a_kept, in.a_joined, 0, in.into_a.transposed(), out.into_a.transposed(),
            times_transposed(in.q.transposed_inverse(), in.b_back)},
           {in.b_kept, in.b_joined, in.a_kept.size(), in.into_b.transposed(),
            out.into_b.transposed(), in.q.solve_rows(in.a_back.transposed())}}};
}

/// Of a piece in what closing it gives.
template <class Scalar>
Embedding<Scalar> embedding(const Piece<Scalar>& piece, const Closing<Scalar>& closing) {
  const Indices closed = piece.opposite_ends(closing.direction);
  const Indices kept = piece.ends_not_at(near_side(closing.direction), far_side(closing.direction));
  const JetMatrix<Scalar> back =
      FactorsOfOneLess<Scalar>(closing.round_trips(piece))
          .solve_rows({closed.size(), closed.size(), [&](std::size_t i, std::size_t j) {
                         return closing.partner(j) == i ? closing.factor(i) : Scalar{};
                       }});
  return {kept,
          closed,
          0,
          times_transposed(back.transposed(), piece.scattering.transposed_part(closed, kept)),
          times_transposed(back, piece.scattering.part(kept, closed)),
          back};
}

/// A piece that is made of copies of one cell, and remembers how. Copies share their parts.
template <class Scalar>
class Assembly {
 public:
  using Real = RealOf<Scalar>;

  explicit Assembly(Piece<Scalar> cell) : Assembly(Node{std::move(cell)}) {}

  [[nodiscard]] const Piece<Scalar>& piece() const { return node_->piece; }

  /// The functions of exact/piece.hpp.
  [[nodiscard]] Assembly joined(const Assembly& next, Direction direction,
                                Jet<Real>* gain = nullptr) const {
    return Assembly(
        Node{join(piece(), next.piece(), direction, gain), node_, next.node_, direction});
  }
  [[nodiscard]] Assembly closed(const Closing<Scalar>& closing) const {
    return Assembly(Node{close(piece(), closing), node_, nullptr, closing.direction, closing});
  }
  /// So many copies in a line.
  [[nodiscard]] Assembly repeated(std::int64_t count, Direction direction) const {
    return repeat(*this, count,
                  [&](const Assembly& a, const Assembly& b) { return a.joined(b, direction); });
  }

  /// The gradient by the cell, summed over its copies, from that by this piece.
  [[nodiscard]] JetMatrix<Scalar> cell_gradient(const JetMatrix<Scalar>& own,
                                                const Real& weight) const {
    // The deepest node goes first, so each is visited once, with its parents' gradients summed.
    using Waiting = std::map<std::pair<int, const Node*>, std::pair<JetMatrix<Scalar>, Real>>;
    Waiting waiting{{{node_->depth, node_.get()}, {own, weight}}};
    for (;;) {
      const auto taken = waiting.extract(std::prev(waiting.end()));
      const Node& node = *taken.key().second;
      if (!node.first) return taken.mapped().first;
      for (std::size_t k = 0; k < node.parts().size(); ++k) {
        const Node* part = k == 0 ? node.first.get() : node.second.get();
        auto& [sum, total] = waiting[{part->depth, part}];
        sum = sum + node.parts()[k].gradient(taken.mapped().first, taken.mapped().second);
        total += taken.mapped().second;
      }
    }
  }

 private:
  struct Node {
    Piece<Scalar> piece;
    std::shared_ptr<const Node> first{}, second{};
    Direction direction = Direction::across;
    std::optional<Closing<Scalar>> closing{};
    int depth = 1 + std::max(first ? first->depth : 0, second ? second->depth : 0);
    mutable std::vector<Embedding<Scalar>> known_parts{};

    /// The embeddings of `first` and of any `second`, which are kept for further gradients.
    const std::vector<Embedding<Scalar>>& parts() const {
      if (!known_parts.empty()) return known_parts;
      if (closing) return known_parts = {embedding(first->piece, *closing)};
      std::ranges::move(embeddings(first->piece, second->piece, direction),
                        std::back_inserter(known_parts));
      return known_parts;
    }
  };

  explicit Assembly(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}

  std::shared_ptr<const Node> node_;
};

/// A real result with its gradient by the cell, which is empty if it is not wanted.
template <class Real>
struct WithGradient {
  Jet<Real> value{};
  JetMatrix<Jet<Real>> gradient{};

  friend WithGradient operator+(const WithGradient& x, const WithGradient& y) {
    return {x.value + y.value, x.gradient + y.gradient};
  }
  friend WithGradient operator*(const Real& c, const WithGradient& x) {
    return {c * x.value, Jet<Real>{c} * x.gradient};
  }
  friend WithGradient operator-(const WithGradient& x, const WithGradient& y) {
    return x + Real(-1) * y;
  }
  friend WithGradient operator*(const WithGradient& x, const WithGradient& y) {
    return {x.value * y.value, y.value * x.gradient + x.value * y.gradient};
  }
  friend WithGradient exp(const WithGradient& x) {
    return {exp(x.value), exp(x.value) * x.gradient};
  }
  friend WithGradient log(const WithGradient& x) {
    return {log(x.value), inverse(x.value) * x.gradient};
  }
  WithGradient& operator+=(const WithGradient& x) { return *this = *this + x; }
};

}  // namespace ising_holes::exact
