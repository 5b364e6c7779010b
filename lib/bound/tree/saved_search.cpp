#include "bound/tree/saved_search.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "exact/vectors.hpp"

namespace copocert::bounding {
namespace {

using Status = SearchState::Status;

/// Far beyond the scale of any data within the limits, and far from overflow.
constexpr int largest_saved_exponent = 1 << 28;

constexpr int waiting_tree = 1;

/// The same place in the tree below another child of the plan.
SearchState::Path below(int child, SearchState::Path path) {
    path.front() = child;
    return path;
}

void write_case(Saved& out, const std::optional<Case>& bound) {
    out.integer(!bound ? 0 : bound->bound ? 2 : 1);
    if (bound) out.record(bound->id);
    if (bound && bound->bound) out.number(*bound->bound);
}

std::optional<Case> read_case(SavedReader& in) {
    const int kind = in.index(3);
    if (kind == 0) return std::nullopt;
    Case bound{in.record(), std::nullopt};
    if (kind == 2) bound.bound = in.number();
    return bound;
}

void write_branching(Saved& out, const Branching& branching) {
    out.integer(static_cast<int>(branching.rule)).integer(branching.first);
    out.integer(branching.second).vector(branching.vector).number(branching.at_most);
}

Branching read_branching(SavedReader& in, int dimension) {
    constexpr int rules = static_cast<int>(Branching::Rule::integer) + 1;
    return {static_cast<Branching::Rule>(in.index(rules)), in.index(dimension), in.index(dimension),
            in.vector(dimension), in.number()};
}

SearchState::Node plan_node(const SearchPlan& plan, const std::optional<Run>& run) {
    Saved out;
    out.integer(plan.is_linear ? 1 : 0).integer(std::ssize(plan.implied_bounds));
    for (const auto& [branching, kept, beyond] : plan.implied_bounds) {
        write_branching(out, branching);
        write_case(out.integer(kept), beyond);
    }
    if (!plan.trial || !run) return {Status::branched, std::move(out)};
    write_case(out.real(run->work_left().in_microseconds()), plan.trial->to_beat);
    return {Status::open, std::move(out)};
}

using Lemmas = std::vector<std::shared_ptr<const CutLemma>>;

/// Every search proves these anew, so they are saved as their positions.
Lemmas standing_lemmas(const HypermetricCuts& hypermetric) {
    Lemmas lemmas;
    for (const auto& entry : hypermetric.lemmas()) lemmas.push_back(entry.second);
    return lemmas;
}

void write_lemma(Saved& out, const CutLemma& lemma) {
    const RationalMatrix& V = lemma.fact.form.matrix();
    out.record(lemma.fact.id).record(lemma.fact.form.id).integer(lemma.on_box ? 1 : 0);
    out.integer(V.rows());
    for (const Rational& entry : V) out.number(entry);
}

std::shared_ptr<const CutLemma> read_lemma(SavedReader& in, int order) {
    const RecordId fact = in.record();
    const RecordId form = in.record();
    const bool on_box = in.index(2) == 1;
    require_undamaged(in.length() == order && order <= largest_cut_order);
    auto V = std::make_shared<RationalMatrix>(order, order);
    for (Rational& entry : *V) entry = in.number();
    return std::make_shared<const CutLemma>(CutLemma{{fact, {form, V}}, on_box, to_guess(*V)});
}

void write_warm_start(Saved& out, const WarmStart& start, Lemmas lemmas) {
    const auto& [placements, factor] = start.moments;
    out.integer(start.exponent).real(start.step).integer(factor.cols());
    out.reals({factor.begin(), factor.end()}).integer(std::ssize(placements));
    for (const auto& [centre, radius, axis] : placements)
        out.number(centre).number(radius).integer(axis);
    out.reals(start.own_rounds).integer(std::ssize(start.constraints));
    for (const MomentConstraint& constraint : start.constraints) {
        out.integer(static_cast<int>(constraint.kind)).integers(constraint.bound_ids);
        out.real(constraint.multiplier);
        if (!constraint.lemma) continue;
        const auto place = std::ranges::find(lemmas, constraint.lemma) - lemmas.begin();
        out.integer(place);
        if (place < std::ssize(lemmas)) continue;
        lemmas.push_back(constraint.lemma);
        write_lemma(out, *constraint.lemma);
    }
}

Moments read_moments(SavedReader& in, int quantities) {
    const int axes = in.index(quantities + 1);
    const std::vector<double> entries = in.reals();
    require_undamaged(axes > 0 && entries.size() % axes == 0);
    Moments moments{{}, numeric::Dense(static_cast<int>(entries.size() / axes), axes)};
    std::ranges::copy(entries, moments.factor.begin());
    for (auto count = in.length(); count > 0; --count)
        moments.placements.push_back({in.number(), in.number(), in.index(axes)});
    return moments;
}

WarmStart read_warm_start(SavedReader& in, const Face& face, Lemmas lemmas) {
    const int quantities = face.dimension() + face.row_count();
    const std::int64_t exponent = in.integer();
    const double step = in.real();
    require_undamaged(exponent > -largest_saved_exponent && exponent < largest_saved_exponent &&
                      step > 0);
    WarmStart start{read_moments(in, quantities), {}, static_cast<int>(exponent), step, in.reals()};
    constexpr int kinds = static_cast<int>(MomentConstraint::Kind::lemma) + 1;
    for (auto count = in.length(); count > 0; --count) {
        MomentConstraint constraint{static_cast<MomentConstraint::Kind>(in.index(kinds)),
                                    in.integers(), nullptr, in.real()};
        const auto order = static_cast<int>(constraint.bound_ids.size());
        if (constraint.kind == MomentConstraint::Kind::lemma) {
            const int place = in.index(std::ssize(lemmas) + 1);
            if (place == std::ssize(lemmas)) lemmas.push_back(read_lemma(in, order));
            constraint.lemma = lemmas[place];
        }
        require_undamaged(order == (constraint.lemma ? constraint.lemma->matrix.rows() : 2));
        for (const int id : constraint.bound_ids)
            require_undamaged(id >= 0 &&
                              id / 2 < (constraint.is_equation() ? face.dimension() : quantities));
        start.constraints.push_back(std::move(constraint));
    }
    return start;
}

}  // namespace

SavedSearch::SavedSearch(Checkpoint& checkpoint, const Program& program, Incumbent& incumbent,
                         const HypermetricCuts& hypermetric)
    : checkpoint_(checkpoint),
      program_(program),
      incumbent_(incumbent),
      hypermetric_(hypermetric),
      resumed_(std::exchange(checkpoint.resumed(), std::nullopt).value_or(SearchState{})) {
    for (auto node = resumed_.nodes.lower_bound({waiting_tree}); node != resumed_.nodes.end();
         ++node)
        trial_tree_[below(root_path().front(), node->first)] = node->second;
    if (!resumed_.best_value) return;
    SavedReader in(resumed_.best_point);
    Vector z = to_dense(in.vector(program.dimension()), program.dimension());
    require_undamaged(program.is_feasible(z));
    incumbent.offer(std::move(z));
}

const SearchState::Node* SavedSearch::find(const SearchState::Path& path) const {
    const auto found = resumed_.nodes.find(path);
    return found == resumed_.nodes.end() ? nullptr : &found->second;
}

std::optional<SearchPlan> SavedSearch::resumed_plan() const {
    const SearchState::Node* top = find({});
    if (top == nullptr || top->status == Status::finished) return std::nullopt;
    SavedReader in(top->data);
    SearchPlan plan{.is_linear = in.index(2) == 1};
    for (auto count = in.length(); count > 0; --count) {
        Branching branching = read_branching(in, program_.dimension());
        const int kept = in.index(2);
        const std::optional<Case> beyond = read_case(in);
        require_undamaged(beyond && branching.rule != Branching::Rule::line);
        plan.implied_bounds.push_back({std::move(branching), kept, beyond.value_or(Case{})});
    }
    if (top->status == Status::open) {
        plan.trial = {Work::microseconds(in.real()), read_case(in)};
        require_undamaged(std::isfinite(plan.trial->work_left.in_seconds()));
    }
    return plan;
}

std::optional<Case> SavedSearch::resumed_result() const {
    const SearchState::Node* top = find({});
    if (top == nullptr || top->status != Status::finished) return std::nullopt;
    SavedReader in(top->data);
    return read_case(in);
}

void SavedSearch::set_plan(SearchPlan plan, const Run& run) {
    plan_ = std::move(plan);
    run_ = run;
}

// A linear start is not saved: a few pivots from the root's give it again.
SearchState::Node SavedSearch::write(const NodeRecord& record, Status status) const {
    SearchState::Node node{status};
    write_case(node.data, record.bound);
    if (status == Status::branched) write_branching(node.data, record.branching);
    if (status != Status::open) return node;
    const auto& start = record.start.semidefinite;
    node.data.integer(record.is_root ? 1 : 0).integer(start ? 1 : 0);
    if (start) write_warm_start(node.data, *start, standing_lemmas(hypermetric_));
    return node;
}

NodeRecord SavedSearch::read(const SearchState::Node& node, const Face& face) const {
    SavedReader in(node.data);
    NodeRecord record{read_case(in)};
    if (node.status == Status::branched) record.branching = read_branching(in, face.dimension());
    if (node.status != Status::open) return record;
    record.is_root = in.index(2) == 1;
    if (in.index(2) == 1)
        record.start.semidefinite = std::make_shared<const WarmStart>(
            read_warm_start(in, face, standing_lemmas(hypermetric_)));
    return record;
}

void SavedSearch::save(SearchState state) {
    if (plan_.trial && plan_.is_linear) {
        trial_tree_ = state.nodes;
        // A tree that ended with a gap deserves a new try, without the trial's budget.
        if (state.nodes.at(root_path()).status == Status::finished) trial_tree_.clear();
    } else if (plan_.trial) {
        for (const auto& [path, node] : trial_tree_) state.nodes[below(waiting_tree, path)] = node;
    }
    state.nodes.try_emplace({}, plan_node(plan_, run_));
    // The point is read last, so that another thread can only have made it better than the value.
    state.best_value = incumbent_.value();
    if (const std::optional<Vector> z = incumbent_.evidence().point)
        state.best_point.vector(to_sparse(*z));
    checkpoint_.save(std::move(state));
}

void SavedSearch::save_result(const Case& root, std::int64_t nodes) {
    plan_ = {};
    SearchState state{.searched = nodes};
    state.nodes[{}] = write({root}, Status::finished);
    save(std::move(state));
}

}  // namespace copocert::bounding
