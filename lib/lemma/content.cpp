#include "lemma/content.hpp"

#include <algorithm>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "proof/cone_map.hpp"

namespace copocert {

struct Lemma::Content {
    Cone cone;
    std::vector<lemma::Piece> pieces;
};

struct LemmaAccess {
    static Lemma make(Cone cone, std::vector<lemma::Piece> pieces) {
        return Lemma(std::make_shared<const Lemma::Content>(
            Lemma::Content{std::move(cone), std::move(pieces)}));
    }
    static const std::vector<lemma::Piece>& pieces(const Lemma& lemma) {
        return lemma.content_->pieces;
    }
};

const Cone& Lemma::cone() const { return content_->cone; }

RationalMatrix Lemma::matrix() const {
    auto [indices, entries] = lemma::compact_matrix(*this);
    RationalMatrix M(cone().dimension(), cone().dimension());
    for (int i = 0; i < entries.rows(); ++i)
        for (int j = 0; j < entries.cols(); ++j)
            M(indices[i], indices[j]) = std::move(entries(i, j));
    return M;
}

namespace lemma {

Lemma make_lemma(Cone cone, std::vector<Piece> pieces) {
    return LemmaAccess::make(std::move(cone), std::move(pieces));
}

const std::vector<Piece>& pieces_of(const Lemma& lemma) { return LemmaAccess::pieces(lemma); }

Submatrix compact_matrix(const Lemma& lemma) {
    std::vector<int> indices;
    for (const Piece& piece : pieces_of(lemma))
        for (const SparseVector& image : piece.mapped->images)
            for (const auto& [i, value] : image) indices.push_back(i);
    std::ranges::sort(indices);
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());

    const int order = static_cast<int>(indices.size());
    RationalMatrix sum(order, order);
    for (const auto& [weight, mapped] : pieces_of(lemma)) {
        std::vector<int> places = support_of(mapped->images);
        const RationalMatrix V = pulled_back_form(*mapped->fact->form, mapped->images, places);
        for (int& i : places)
            i = static_cast<int>(std::ranges::lower_bound(indices, i) - indices.begin());
        for (int a = 0; a < V.rows(); ++a)
            for (int b = 0; b < V.rows(); ++b)
                add_product(sum(places[a], places[b]), weight, V(a, b));
    }
    return {std::move(indices), std::move(sum)};
}

}  // namespace lemma
}  // namespace copocert
