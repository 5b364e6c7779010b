#include "bound/tree/search_tree.hpp"

#include <algorithm>
#include <cmath>
#include <new>

#include "bound/tree/budgets.hpp"
#include "runtime/invariant.hpp"

namespace copocert::bounding {
namespace {

std::optional<Rational> priority_of(const std::optional<Case>& bound) {
    return bound ? bound->bound : std::nullopt;
}

}  // namespace

SearchTree::SearchTree(const SearchContext& context, Face root, std::optional<Case> known,
                       SavedSearch* saved)
    : context_(context), saved_(saved), root_{std::move(root)}, most_open_(open_node_limit) {
    if (context.linear != nullptr)
        most_open_ = static_cast<std::size_t>(
            open_node_bytes / (FaceTableau::bytes(context.linear->scaling()) + 1e4));
    if (saved_ != nullptr && saved_->has_tree()) {
        SearchState::Path path = SavedSearch::root_path();
        restore(root_, path);
        saved_->forget_tree();
    } else {
        root_.record = {.bound = std::move(known), .is_root = true};
        urgent_.push_back(&root_);
    }
}

std::optional<Case> SearchTree::search(SearchOutcome& outcome) {
    solved_ = outcome.nodes;
    run_workers(context_.may_branch ? context_.run.threads() : 1, [&](int) { work(); });
    if (saved_ != nullptr) save();
    if (is_halted_) give_up(root_);
    outcome.nodes = solved_;
    if (outcome.rounds.empty()) outcome.rounds = std::move(rounds_);
    return root_.record.bound;
}

void SearchTree::work() {
    const auto has_open_node = [&] { return !urgent_.empty() || !by_bound_.empty(); };
    std::unique_lock lock(mutex_);
    while (true) {
        changed_.wait(lock, [&] { return busy_ == 0 || is_halted_ || has_open_node(); });
        if (is_halted_ || !has_open_node()) return;
        ++busy_;
        try {
            process(take_open_node(), lock);
            if (saved_ != nullptr && saved_->is_due()) save();
            if (saved_ != nullptr && saved_->is_slice_over()) is_halted_ = true;
        } catch (...) {
            if (!lock.owns_lock()) lock.lock();
            is_halted_ = true;
            changed_.notify_all();
            throw;
        }
        --busy_;
        changed_.notify_all();
    }
}

SearchTree::Node& SearchTree::take_open_node() {
    if (urgent_.empty()) return *by_bound_.extract(by_bound_.begin()).mapped();
    Node& node = *urgent_.back();
    urgent_.pop_back();
    return node;
}

// Holds the lock before and after, but not while it computes.
void SearchTree::process(Node& node, std::unique_lock<std::mutex>& lock) {
    COPOCERT_ASSERT(node.status == Status::open);
    const Incumbent& incumbent = context_.incumbent;
    NodeRecord& record = node.record;
    if (incumbent.is_unbounded() || context_.run.stopped()) {
        is_halted_ = true;
        return;
    }
    if (incumbent.closes(record.bound)) return finish(node);

    const std::int64_t number = solved_;
    lock.unlock();
    NodeOutcome outcome;
    try {
        outcome = solve(node, number);
    } catch (const std::bad_alloc&) {
        // The node's memory is free again, and the rest of the tree still stands.
        context_.run.has_memory_for(HUGE_VAL);
        outcome = {.is_cut_short = true};
    }
    lock.lock();

    if (!outcome.is_forced) ++solved_;
    if (record.is_root && !outcome.is_forced) rounds_ = std::move(outcome.rounds);
    keep_stronger(record.bound, outcome.bound);
    const bool is_unfinished =
        outcome.is_cut_short || (!outcome.branching && context_.run.stopped());
    if (is_unfinished && !incumbent.is_within_gap(record.bound)) {
        if (outcome.start.semidefinite) record.start = outcome.start;
        is_halted_ = true;
        return;
    }
    if (!outcome.branching || incumbent.closes(record.bound) ||
        node.face.row_count() > context_.most_rows)
        return finish(node);
    open_children(node, outcome);
}

NodeOutcome SearchTree::solve(Node& node, std::int64_t number) {
    NodeTask task{node.face,
                  node.record.start,
                  node.record.is_root,
                  context_.run.seed() + number,
                  context_.incumbent.is_within_gap(node.record.bound),
                  {}};
    if (saved_ != nullptr)
        task.on_batch = [&](WarmStart progress) {
            auto start = std::make_shared<const WarmStart>(std::move(progress));
            const std::scoped_lock lock(mutex_);
            node.record.start = {std::move(start)};
            if (saved_->is_due()) save();
        };
    // A linear node needs no chart. Its rows leave no forced branching that pivots would not see.
    NodeOutcome linear;
    if (task.start.linear) {
        linear = solve_linear_node(context_, task);
        if (linear.branching || context_.incumbent.closes(linear.bound)) return linear;
    }
    Chart chart(node.face);
    (task.is_finishing ? context_.incumbent.finishing_run() : context_.run)
        .spend(node_setup_work(chart.dimension(), node.face.row_count()));
    if (const std::optional<SparseVector> weights = evident_contradiction(chart))
        return {.bound = empty_case(node.face, *weights, context_.proof), .is_forced = true};
    if (std::optional<Branching> forced = forced_branching(context_.program, chart))
        return {.bound = linear.bound,
                .branching = std::move(forced),
                .start = {task.start.semidefinite},
                .is_forced = true};
    if (context_.linear != nullptr && !task.start.linear && !task.start.semidefinite) {
        linear = solve_linear_node(context_, task);
        if (linear.branching || context_.incumbent.closes(linear.bound)) return linear;
    }
    task.is_finishing = task.is_finishing || context_.incumbent.is_within_gap(linear.bound);
    NodeOutcome outcome = solve_node(context_, task, std::move(chart));
    keep_stronger(outcome.bound, std::move(linear.bound));
    return outcome;
}

void SearchTree::open_children(Node& node, const NodeOutcome& outcome) {
    NodeRecord& record = node.record;
    node.status = Status::branched;
    record.branching = outcome.branching.value_or(Branching{});
    record.start = {};
    const NodeRecord inherited{.bound = record.bound,
                               .is_root = record.is_root && outcome.is_forced,
                               .start = outcome.start};
    for (Face& face : children(context_.program, node.face, record.branching))
        node.children.push_back(std::make_unique<Node>(Node{std::move(face), &node, inherited}));

    // Only the weakest bound counts, but without a point it is more urgent to find one.
    const bool dives =
        outcome.is_forced || !context_.incumbent.value() || by_bound_.size() > most_open_;
    for (int k = 0; k < std::ssize(node.children); ++k) {
        if (k == outcome.promising_child) continue;
        if (dives) {
            urgent_.push_back(node.children[k].get());
        } else {
            by_bound_.emplace(priority_of(record.bound), node.children[k].get());
        }
    }
    if (outcome.promising_child) urgent_.push_back(node.children[*outcome.promising_child].get());
    if (!outcome.is_forced && !by_bound_.empty())
        report_progress(context_, by_bound_.begin()->first, solved_);
}

void SearchTree::finish(Node& node) {
    node.status = Status::finished;
    node.record.start = {};
    for (Node* above = node.parent; above != nullptr && join_children(*above);)
        above = above->parent;
}

// False if a child is not finished. The subtree is left out if the node's own bound does as well.
bool SearchTree::join_children(Node& node) const {
    const auto is_finished = [](const auto& child) {
        return child && child->status == Status::finished;
    };
    if (!std::ranges::all_of(node.children, is_finished)) return false;
    std::optional<Case>& own = node.record.bound;
    std::vector<Case> cases;
    for (const auto& child : node.children)
        if (const auto& bound = child->record.bound; bound && (!own || is_stronger(*bound, *own)))
            cases.push_back(*bound);
    if (cases.size() == node.children.size() && !context_.incumbent.closes(own))
        own = join(node.face, node.record.branching, cases, context_.proof);
    node.children.clear();
    node.status = Status::finished;
    return true;
}

void SearchTree::give_up(Node& node) const {
    for (const auto& child : node.children)
        if (child) give_up(*child);
    if (node.status == Status::branched) join_children(node);
    node.status = Status::finished;
}

void SearchTree::restore(Node& node, SearchState::Path& path) {
    const SearchState::Node* saved = saved_->find(path);
    require_undamaged(saved != nullptr);
    node.status = saved->status;
    node.record = saved_->read(*saved, node.face);
    if (node.status == Status::open) by_bound_.emplace(priority_of(node.record.bound), &node);
    if (node.status != Status::branched) return;
    for (Face& face : children(context_.program, node.face, node.record.branching)) {
        path.push_back(static_cast<int>(node.children.size()));
        auto& child = node.children.emplace_back();
        if (saved_->find(path) != nullptr) {
            child = std::make_unique<Node>(Node{std::move(face), &node});
            restore(*child, path);
        }
        path.pop_back();
    }
    require_undamaged(!node.children.empty());
    join_children(node);
}

void SearchTree::describe(const Node& node, SearchState::Path& path, SearchState& state) const {
    state.nodes[path] = saved_->write(node.record, node.status);
    for (int k = 0; k < std::ssize(node.children); ++k) {
        path.push_back(k);
        if (node.children[k]) describe(*node.children[k], path, state);
        path.pop_back();
    }
}

void SearchTree::save() {
    SearchState state{.searched = solved_};
    SearchState::Path path = SavedSearch::root_path();
    describe(root_, path, state);
    saved_->save(std::move(state));
}

}  // namespace copocert::bounding
