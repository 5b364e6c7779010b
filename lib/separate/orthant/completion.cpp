#include "separate/orthant/completion.hpp"

#include <algorithm>
#include <map>

#include "exact/vectors.hpp"
#include "runtime/invariant.hpp"

namespace copocert::separation {
namespace {

// The form is concave along some direction between two rows with a completed entry, so some
// minimiser uses only one of them. Branching on that ends within the supports.
class Completion {
public:
    Completion(const SupportProgram& program, const FaceProofs& leaves, Proof& proof)
        : program_(program),
          leaves_(leaves),
          proof_(proof),
          shared_(program.shared()),
          orthant_(Cone::orthant(shared_.rows())) {}

    Fact prove(const std::vector<int>& rows) {
        for (std::size_t p = 0; p < program_.supports.size(); ++p)
            if (std::ranges::includes(program_.supports[p], rows)) return leaves_.facts[p];
        if (const auto known = proved_.find(rows); known != proved_.end()) return known->second;

        const int pivot = *std::ranges::min_element(rows, {}, [&](int i) {
            return std::ranges::count_if(rows, [&](int j) { return shared_(i, j) != 0; });
        });
        std::vector<int> without = rows;
        std::vector<int> beside = rows;
        std::erase(without, pivot);
        std::erase_if(beside, [&](int j) { return shared_(pivot, j) == 0; });
        // Rows that share all their entries lie in one support, so both branches are smaller.
        COPOCERT_ASSERT(beside.size() < rows.size());
        const std::vector<Fact> premises{prove(without), prove(beside)};
        return proved_[rows] =
                   proof_.exclude(leaves_.form, Face::on_support(orthant_, rows), pivot, premises);
    }

private:
    const SupportProgram& program_;
    const FaceProofs& leaves_;
    Proof& proof_;
    Matrix<char> shared_;
    Cone orthant_;
    std::map<std::vector<int>, Fact> proved_;
};

}  // namespace

CutAttempt<OrthantFact> completed_cut(const ScaledMatrix& Y, const SupportProgram& program,
                                      const CutAccuracy& accuracy, Proof& proof, const Run& run) {
    const CutAttempt<FaceProofs> leaves = solve_on_supports(Y, program, accuracy, proof, run);
    if (!leaves.found) return {.too_close = leaves.too_close};
    const std::vector<int> all = all_indices(static_cast<int>(program.rows.size()));
    const RationalMatrix& V = leaves.found->form.matrix();
    if (std::ranges::any_of(all, [&](int i) { return V(i, i).sign() <= 0; })) return {};
    return {program.cut(Completion(program, *leaves.found, proof).prove(all), Y)};
}

}  // namespace copocert::separation
