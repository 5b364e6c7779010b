#include "exact/vectors.hpp"
#include "formats/mat_file.hpp"
#include "formats/program_draft.hpp"
#include "formats/readers.hpp"

namespace copocert::formats {
namespace {

// The arguments of MATLAB's quadprog, as variables of a file.
class QuadprogFile {
public:
    explicit QuadprogFile(Source& source) : source_(source), file_(source) {
        // A variable that we do not know might be a constraint.
        for (const MatFile::Variable& variable : file_.variables())
            if (!is_one_of(variable.name,
                           {"h", "f", "a", "b", "aeq", "beq", "lb", "ub", "cons", "x0", "n", "m"}))
                source.fail({},
                            "the variable {} is not supported; a QP has H, f, A, b, Aeq, beq, "
                            "LB, UB and cons",
                            quote(variable.name));
    }

    const MatFile::Variable* find(std::string_view name) const {
        const MatFile::Variable* found = nullptr;
        for (const MatFile::Variable& variable : file_.variables()) {
            if (!is_one_of(variable.name, {name})) continue;
            if (found != nullptr) source_.fail({}, "there are two variables like {}", quote(name));
            found = &variable;
        }
        return found;
    }

    RationalMatrix matrix(std::string_view name) const {
        const MatFile::Variable* variable = find(name);
        return variable == nullptr ? RationalMatrix() : file_.matrix(*variable);
    }

    /// Entries that are absent, or infinite on the given side, are empty.
    std::vector<Bound> vector(std::string_view name, int size, int side) const {
        std::vector<Bound> values(size);
        const MatFile::Variable* variable = find(name);
        if (variable == nullptr) return values;
        std::vector<int> infinite;
        const RationalMatrix M = file_.matrix(*variable, [&](int i, int j, int sign) {
            if (sign != side)
                source_.fail({}, "entry {} of {} is not finite", i + j + 1, variable->name);
            infinite.push_back(i + j);
        });
        if (M.rows() == 0) return values;
        if (std::min(M.rows(), M.cols()) != 1 || std::max(M.rows(), M.cols()) != size)
            source_.fail({}, "{} must be a vector of length {}, but is {}x{}", variable->name, size,
                         M.rows(), M.cols());
        values.assign(M.begin(), M.end());
        for (const int k : infinite) values[k].reset();
        return values;
    }

    void add_constraints(ProgramDraft& draft, std::string_view left, std::string_view right,
                         bool equations) const {
        const RationalMatrix A = matrix(left);
        const std::vector<Bound> b = vector(right, A.rows(), equations ? 0 : 1);
        if (A.rows() == 0) return;
        if (A.cols() != std::ssize(draft.variables))
            source_.fail({}, "{} has {} columns, but H has {}", find(left)->name, A.cols(),
                         draft.variables.size());
        if (find(right) == nullptr || find(right)->rows * find(right)->cols == 0)
            source_.fail({}, "{} has rows, but {} is missing", find(left)->name, right);
        for (int k = 0; k < A.rows(); ++k)
            draft.add_constraint({}, to_sparse(Vector(A.row(k), A.row(k) + A.cols())),
                                 equations ? b[k] : std::nullopt, b[k]);
    }

private:
    Source& source_;
    MatFile file_;
};

}  // namespace

QuadraticProgram parse_mat_program(Source& source) {
    const QuadprogFile file(source);
    if (file.find("h") == nullptr) source.fail({}, "a QP needs the variable H");
    const RationalMatrix H = require_symmetric(source, {file.matrix("h")}, "H").lower();
    const int n = H.rows();
    const std::vector<Bound> costs = file.vector("f", n, 0);
    const std::vector<Bound> lower = file.vector("lb", n, -1);
    const std::vector<Bound> upper = file.vector("ub", n, 1);
    ProgramDraft draft(source);
    for (int i = 0; i < n; ++i) {
        draft.variables.push_back({{}, costs[i].value_or(0), lower[i], upper[i]});
        for (int j = 0; j <= i; ++j)
            if (!H(i, j).is_zero()) draft.add_product(i, j, i == j ? H(i, i) / 2 : H(i, j));
    }
    draft.constant = file.vector("cons", 1, 0)[0].value_or(0);
    file.add_constraints(draft, "a", "b", false);
    file.add_constraints(draft, "aeq", "beq", true);
    return draft.finish();
}

}  // namespace copocert::formats
