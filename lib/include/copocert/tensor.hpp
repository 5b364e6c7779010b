#pragma once
#include <copocert/matrix.hpp>
#include <map>
#include <optional>
#include <vector>

/// The symmetric tensors behind the relaxations tensor:R and tensor-dnn:R. The cone T^r holds the
/// collapses of the nonnegative tensors of order r + 2, and TD^r of those with doubly nonnegative
/// slices. Indices count from 0, and bad arguments throw InputError.
namespace copocert {

class SymmetricTensor {
public:
    /// The zero tensor. Its order is at least 2.
    SymmetricTensor(int dimension, int order);

    int dimension() const { return dimension_; }
    int order() const { return order_; }
    /// Indices may come in any order.
    Rational at(std::vector<int> indices) const;
    void set(std::vector<int> indices, Rational value);
    /// The entries that are not 0, by sorted indices.
    const std::map<std::vector<int>, Rational>& entries() const { return entries_; }

private:
    std::vector<int> sorted(std::vector<int> indices) const;

    int dimension_;
    int order_;
    std::map<std::vector<int>, Rational> entries_;
};

/// The matrices left when all indices but two are fixed, by those indices, sorted. Slices that
/// are 0 are left out.
std::map<std::vector<int>, RationalMatrix> slices(const SymmetricTensor& tensor);
/// The sum of the slices, over all sequences of fixed indices.
RationalMatrix collapse(const SymmetricTensor& tensor);

/// The bound of tensor:level on the stability number of any graph that has this one (Theorem 2.4.1
/// of the thesis). It is infinite, and so empty, unless level + 2 exceeds the stability number.
std::optional<Rational> tensor_bound(int stability_number, int level);
/// A nonnegative tensor whose collapse has trace 1, is 0 off the stable set, and has entries that
/// sum to tensor_bound (Theorem 2.4.2). It is optimal if the stable set is a largest one.
SymmetricTensor optimal_tensor(int dimension, const std::vector<int>& stable_set, int level);

}  // namespace copocert
