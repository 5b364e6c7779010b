#pragma once
#include <copocert/matrix.hpp>
#include <memory>
#include <vector>

namespace copocert {

/// The polyhedral cone {x : Ax = 0, Bx >= 0}. It is immutable and cheap to copy.
class Cone {
public:
    enum class Kind { orthant, simplex, box, general };

    static Cone orthant(int dimension);
    /// {x : x_1 + ... + x_(n-1) = x_0, x >= 0}, where x_0 is the homogenising coordinate.
    static Cone simplex(int dimension);
    /// {x : 0 <= x_i <= x_0}, with the same x_0. Its rows are all x_i, then all x_0 - x_i.
    static Cone box(int dimension);
    /// Rows may be redundant, and the cone need not be pointed. No rows give the whole space.
    static Cone general(int dimension, std::vector<SparseVector> equations,
                        std::vector<SparseVector> inequalities);

    Kind kind() const { return data_->kind; }
    int dimension() const { return data_->dimension; }
    const std::vector<SparseVector>& equations() const { return data_->equations; }
    const std::vector<SparseVector>& inequalities() const { return data_->inequalities; }
    bool contains(const Vector& x) const;
    bool operator==(const Cone& other) const;

private:
    struct Data {
        Kind kind;
        int dimension;
        std::vector<SparseVector> equations;
        std::vector<SparseVector> inequalities;
    };
    explicit Cone(Data data);

    std::shared_ptr<const Data> data_;
};

}  // namespace copocert
