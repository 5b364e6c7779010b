#include "copositive/faces/face_search.hpp"

#include <algorithm>
#include <atomic>

#include "copositive/budgets.hpp"
#include "copositive/faces/relaxation.hpp"
#include "runtime/task_pool.hpp"

namespace copocert::copositivity {
namespace {

/// Each holds its move in memory. Past this number, a branch is searched again later instead.
constexpr std::int64_t most_waiting_steps = 500000;

struct CountDown {
    void operator()(std::atomic<std::int64_t>* count) const { --*count; }
};

/// The proof of one face. A branch may lean on an earlier one that another thread has not finished;
/// its steps then wait in memory, since a step must come after its premises.
struct Branch {
    struct Waiting {
        Face face;
        Move move;
        std::vector<Branch*> premises;
        std::vector<Branch> children;
        std::unique_ptr<std::atomic<std::int64_t>, CountDown> place;
    };

    std::atomic<bool> written = false;
    Fact fact;
    std::unique_ptr<Waiting> waiting;

    bool succeeded() const { return written || waiting; }

    void write(const Face& face, const Move& move, const std::vector<Branch*>& premises) {
        std::vector<Fact> facts;
        facts.reserve(premises.size());
        for (Branch* premise : premises) {
            if (!premise->written) premise->write_waiting();
            facts.push_back(premise->fact);
        }
        fact = move.write(face, facts);
        written = true;
    }

    void write_waiting() {
        write(waiting->face, waiting->move, waiting->premises);
        waiting.reset();
    }
};

/// The earlier branches along the path from the root, the nearest first.
struct EarlierBranch {
    int row;
    Branch* branch;
    const EarlierBranch* next;
};

bool all_written(const EarlierBranch* earlier) {
    for (; earlier != nullptr; earlier = earlier->next)
        if (!earlier->branch->written) return false;
    return true;
}

class FaceSearch {
public:
    FaceSearch(const Form& M, const std::function<Move(const FaceNode&)>& choose, TaskPool& pool,
               const ResumableRun& run)
        : M_(M), choose_(choose), pool_(pool), run_(run) {}

    CopositiveDecision decide(const Face& root) {
        Branch whole;
        search({root, std::vector<bool>(root.row_count()), nullptr}, nullptr, whole);
        if (whole.written) return {whole.fact, std::nullopt, nodes_};
        return {std::nullopt, std::move(witness_), nodes_};
    }

private:
    bool ended() const { return refuted_ || run_.stopped(); }

    void search(FaceNode node, const EarlierBranch* earlier, Branch& result) {
        if (ended()) return;
        FaceMemory* const memory = run_.memory();
        if (memory == nullptr) return search_anew(node, earlier, result);
        const FaceMemory::Entry known = memory->recall(M_, node.face.loose_rows());
        if (known.fact) {
            result.fact = {*known.fact, M_};
            result.written = true;
            return;
        }
        node.relaxed_before = known.relaxed;
        if (!known.relaxation.empty())
            node.kept = std::make_shared<const Relaxed>(known.relaxation, node.face.row_count());
        search_anew(node, earlier, result);
        if (result.written) memory->note_proof(result.fact, node.face.loose_rows());
    }

    void search_anew(const FaceNode& node, const EarlierBranch* earlier, Branch& result) {
        if (const std::int64_t count = ++nodes_; count % 1024 == 0) run_.report({.nodes = count});
        Move move = choose_(node);
        if (move.witness && !refuted_.exchange(true)) witness_ = std::move(move.witness);
        if (!move.write) return;
        // A stop may have cut the relaxation short, and so have changed the move.
        if (run_.memory() != nullptr && !move.facets.empty() && !run_.stopped())
            run_.memory()->note_move(M_, node.face.loose_rows(),
                                     move.relaxed ? move.relaxed->bytes() : "");

        std::vector<Branch> children(
            std::ranges::count_if(move.facets, [&](int row) { return !node.covered[row]; }));
        std::vector<EarlierBranch> siblings;
        siblings.reserve(children.size());
        std::vector<Branch*> premises;
        for (const int row : move.facets) {
            const EarlierBranch* source = earlier;
            if (node.covered[row]) {
                while (source->row != row) source = source->next;
            } else {
                siblings.push_back({row, &children[siblings.size()],
                                    siblings.empty() ? earlier : &siblings.back()});
                source = &siblings.back();
            }
            premises.push_back(source->branch);
        }
        if (!search_children(node, move.relaxed ? move.relaxed : node.relaxed, siblings)) return;

        if (std::ranges::all_of(premises, [](Branch* premise) { return premise->written.load(); }))
            return result.write(node.face, move, premises);
        if (all_written(earlier)) return result.write(node.face, move, premises);
        if (waiting_steps_ >= most_waiting_steps) return;
        ++waiting_steps_;
        move.relaxed.reset();
        result.waiting =
            std::make_unique<Branch::Waiting>(Branch::Waiting{node.face,
                                                              std::move(move),
                                                              std::move(premises),
                                                              std::move(children),
                                                              {&waiting_steps_, CountDown{}}});
    }

    bool search_children(const FaceNode& node, const std::shared_ptr<const Relaxed>& relaxed,
                         const std::vector<EarlierBranch>& siblings) {
        const auto search_child = [&](int k) {
            FaceNode child{node.face.facet(siblings[k].row), node.covered, relaxed};
            for (int before = 0; before < k; ++before) child.covered[siblings[before].row] = true;
            search(std::move(child), siblings[k].next, *siblings[k].branch);
        };
        const int count = static_cast<int>(siblings.size());
        pool_.for_each(
            count, count > 1 && std::ssize(node.face.loose_rows()) >= budgets::fewest_rows_to_share,
            search_child);
        // A branch that had no room to wait is searched again, once nothing makes it wait.
        for (int k = 0; k < count; ++k) {
            Branch& child = *siblings[k].branch;
            if (child.written) continue;
            if (ended()) return false;
            if (all_written(siblings[k].next)) {
                child.waiting ? child.write_waiting() : search_child(k);
            }
            if (!child.succeeded()) return false;
        }
        return true;
    }

    const Form& M_;
    const std::function<Move(const FaceNode&)>& choose_;
    TaskPool& pool_;
    const ResumableRun& run_;
    std::atomic<std::int64_t> nodes_ = 0;
    std::atomic<std::int64_t> waiting_steps_ = 0;
    std::atomic<bool> refuted_ = false;
    std::optional<Vector> witness_;
};

}  // namespace

Move Move::closed_by(Fact fact) {
    return {
        .write = [fact = std::move(fact)](const Face&, const std::vector<Fact>&) { return fact; }};
}

CopositiveDecision search_faces(const Form& M, const Face& root,
                                const std::function<Move(const FaceNode&)>& choose,
                                const ResumableRun& run) {
    CopositiveDecision decision;
    const bool large = std::ssize(root.loose_rows()) >= budgets::fewest_rows_to_share;
    TaskPool::run(large ? run.threads() : 1, [&](TaskPool& pool) {
        decision = FaceSearch(M, choose, pool, run).decide(root);
    });
    return decision;
}

}  // namespace copocert::copositivity
