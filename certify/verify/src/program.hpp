#pragma once
#include "claims.hpp"

namespace copocert::verify {

/// Optimise z'Cz over z = (1, x). Every index here is a coordinate of z.
struct Program {
    struct Constraint {
        Vector form;   // a.x - b z_0
        int relation;  // As read_relation gives it.
    };

    Program(std::int64_t variables, bool maximised);
    /// Reads a subject of this kind, and translates it.
    static Program read(Reader& in, const std::string& kind, const Options& options);

    int dimension() const { return objective->order(); }
    bool is_pair(int i, int j) const { return pairs[Form::position(i, j)] != 0; }
    Cone cone() const;

    std::shared_ptr<Form> objective;
    bool maximise;
    List<std::optional<Number>> lower;
    List<std::optional<Number>> upper;
    List<Constraint> constraints;
    List<char> binary;
    List<char> pairs;  // By Form::position.
};

}  // namespace copocert::verify
