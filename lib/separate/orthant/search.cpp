#include "separate/orthant/search.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "exact/vectors.hpp"
#include "graph/components.hpp"
#include "runtime/invariant.hpp"
#include "separate/facets/boundary.hpp"
#include "separate/orthant/completion.hpp"

namespace copocert::separation {
namespace {

// Horn values nearer 0 than this are left to exact arithmetic.
constexpr double value_resolution = 1e-9;
// The share of a Horn cut's depth that is given up for short weights.
constexpr double rounding_loss = 1e-3;
constexpr double rounding_loss_in_loops = 1e-12;
// With no more 5-subsets than this (ten rows; in loops, seven), each gets an SDP.
constexpr int most_unscreened_subsets = 252;
constexpr int most_unscreened_subsets_in_loops = 21;

CutAttempt<Embedding> embedded(const CutAttempt<OrthantFact>& attempt, const RowImage& rows) {
    if (!attempt.found) return {.too_close = attempt.too_close};
    return {rows.embed(*attempt.found)};
}

// A nonnegative matrix is CP if it stays PSD when its off-diagonal entries are negated.
bool is_evidently_cp(const numeric::Dense& C, const std::vector<int>& rows) {
    numeric::Dense comparison = principal_submatrix(C, rows);
    for (double& entry : comparison) entry = -std::abs(entry);
    return numeric::seems_definite(std::move(comparison), 2 - 1e-9);
}

}  // namespace

void OrthantSearch::run() {
    if (Y().order() < 5) return;
    const CutRequest& request = search_.request();
    ScanSettings settings{search_.candidates(), near_miss};
    if (request.method == Method::horn)
        settings.bar = request.in_loop() ? -request.min_depth : value_resolution;
    if (request.in_loop()) {
        settings.work = scan_work_in_loops;
    } else if (search_.run().has_time_limit()) {
        settings.work = Work::seconds(std::numeric_limits<double>::infinity());
    }
    CycleScan scan = scan_cycles(Y(), settings, search_.scan_run());
    if (!scan.complete) search_.note_partial_scan();
    cycles_ = std::move(scan.cycles);
    COPOCERT_ASSERT(std::ranges::is_sorted(cycles_, {}, &Candidate<Cycle>::score));

    if (search_.allows(Method::horn)) horn_cuts();
    if (search_.allows(Method::zero) || search_.allows(Method::boundary)) separate_five_subsets();
    if (search_.is_automatic() && Y().order() == 5) return;
    if (search_.allows(Method::blocks) || search_.allows(Method::partition))
        separate_sparse_structures();
}

void OrthantSearch::horn_cuts() {
    const CutRequest& request = search_.request();
    const double loss = request.in_loop() ? rounding_loss_in_loops : rounding_loss;
    const std::ptrdiff_t violated =
        std::ranges::lower_bound(cycles_, -request.min_depth, {}, &Candidate<Cycle>::score) -
        cycles_.begin();
    if (violated == 0) return;
    const Fact& horn = search_.facts().proved_by(prove_horn);
    // On the orthant a cycle's value is its cut's depth, so those after a full round are not
    // needed. The steps grow, which keeps the checks for one to a few.
    std::ptrdiff_t next_check =
        rows_.is_identity() ? std::int64_t{request.max_cuts} * 17 / 16 : violated;
    search_.pool().expect(std::min(violated, next_check));
    for (std::ptrdiff_t k = 0; k < violated; ++k) {
        if (k == next_check) {
            if (search_.pool().is_full()) return;
            next_check += k / 4 + 1;
        }
        if (k % 256 == 255 && search_.run().stopped()) return;
        search_.run().spend(cut_check_work);
        const Cycle& cycle = cycles_[k].item;
        if (const auto weights = horn_weights(Y(), cycle, loss / 100))
            search_.pool().offer(rows_.embed(rounded_horn_cut(Y(), cycle, *weights, loss, horn)));
    }
}

void OrthantSearch::exact_horn_cuts() {
    std::vector<Cycle> cycles;
    for (const auto& [value, cycle] : cycles_)
        if (value < value_resolution) cycles.push_back(cycle);
    if (Y().order() == 5 && !search_.is_automatic()) cycles = cycles_through(all_indices(5));
    for (const Cycle& cycle : cycles) {
        if (search_.pool().is_full() || search_.run().stopped()) return;
        if (const auto cut = exact_horn_cut(Y(), cycle, search_.facts().proved_by(prove_horn)))
            search_.pool().offer(rows_.embed(*cut));
    }
}

CutJob OrthantSearch::boundary_job(std::vector<int> rows) const {
    const bool small = rows.size() <= 6;
    return {[this, rows = std::move(rows)](const CutAccuracy& accuracy) {
                return embedded(
                    orthant_boundary_cut(Y(), rows, accuracy, search_.proof(), search_.run()),
                    rows_);
            },
            small};
}

CutJob OrthantSearch::completion_job(SupportProgram program) const {
    const bool small = program.rows.size() <= 12 && program.supports.size() <= 24;
    return {[this, program = std::move(program)](const CutAccuracy& accuracy) {
                return embedded(
                    completed_cut(Y(), program, accuracy, search_.proof(), search_.run()), rows_);
            },
            small};
}

void OrthantSearch::separate_five_subsets() {
    int wanted = search_.request().max_cuts;
    if (wanted > most_improving_cuts && search_.pool().is_full()) wanted = most_improving_cuts;
    VertexSets subsets;
    for (const auto& [value, cycle] : cycles_)
        if (std::ssize(subsets) < candidates_for(wanted))
            std::ranges::sort(subsets.emplace_back(cycle.begin(), cycle.end()));
    const int most =
        search_.request().in_loop() ? most_unscreened_subsets_in_loops : most_unscreened_subsets;
    std::ranges::move(few_subsets(Y().order(), 5, most), std::back_inserter(subsets));

    const numeric::Dense& C = Y().correlation();
    std::set<std::vector<int>> seen;
    std::vector<CutJob> jobs;
    for (const std::vector<int>& rows : subsets) {
        if (!seen.insert(rows).second || is_evidently_cp(C, rows)) continue;
        // With a true zero, the smaller SDP is as complete. A loop prefers the tighter cut.
        const bool any_zero = search_.request().method == Method::zero;
        auto zero = zero_structure(C, rows, any_zero ? zero_tolerances.back() : 0);
        if (zero && search_.allows(Method::zero) && (any_zero || !search_.request().in_loop())) {
            jobs.push_back(completion_job(std::move(*zero)));
        } else if (!any_zero) {
            jobs.push_back(boundary_job(rows));
        }
    }
    search_.attempt(jobs, wanted);
}

void OrthantSearch::separate_whole() {
    const std::vector<int> rows = all_indices(Y().order());
    if (rows.size() > 5 && rows.size() <= most_orthant_rows_at_once &&
        !is_evidently_cp(Y().correlation(), rows))
        search_.attempt({boundary_job(rows)});
}

std::vector<CutJob> OrthantSearch::structure_jobs(const BitGraph& graph,
                                                  std::set<SupportProgram>& seen) const {
    const numeric::Dense& C = Y().correlation();
    VertexSets seeds;
    for (const auto& [value, cycle] : cycles_)
        if (std::ssize(seeds) < most_seeds) seeds.emplace_back(cycle.begin(), cycle.end());
    std::vector<int> rows = all_indices(Y().order());
    VertexSets sets = connected_components(graph);
    const numeric::Reals sums = numeric::multiply(C, numeric::Reals(rows.size(), 1));
    std::ranges::stable_sort(rows, std::greater<>(), [&](int i) { return sums[i]; });
    for (const int i : rows)
        if (std::ssize(seeds) < 2 * most_seeds) seeds.push_back({i});
    std::ranges::move(promising_subgraphs(C, graph, seeds, search_.run()),
                      std::back_inserter(sets));

    std::vector<CutJob> jobs;
    for (const std::vector<int>& set : sets) {
        if (std::ssize(jobs) == search_.candidates() || search_.run().stopped()) break;
        std::optional<SupportProgram> program;
        if (search_.allows(Method::blocks))
            program = block_structure(graph, set, search_.is_automatic());
        if (!program && search_.allows(Method::partition))
            program = partition_structure(graph, set);
        if (program && !is_evidently_cp(C, set) && seen.insert(*program).second)
            jobs.push_back(completion_job(std::move(*program)));
    }
    return jobs;
}

void OrthantSearch::separate_sparse_structures() {
    const std::ptrdiff_t n = Y().order();
    std::int64_t edges = n * (n - 1) / 2;
    std::set<SupportProgram> seen;
    int found = 0;
    for (const double tolerance : zero_tolerances) {
        if (search_.run().stopped()) return;
        // A solver's zeros are never exact.
        if (tolerance == 0 && (search_.request().in_loop() || Y().noise() > 0)) continue;
        const BitGraph graph = graph_above(Y().correlation(), tolerance);
        const std::int64_t remaining = graph.edge_count();
        if (std::exchange(edges, remaining) == remaining) continue;
        found += search_.attempt(structure_jobs(graph, seen));
        if (found >= search_.request().max_cuts) return;
    }
}

}  // namespace copocert::separation
