#include "separate/find_cuts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "exact/number.hpp"
#include "exact/vectors.hpp"
#include "graph/components.hpp"
#include "separate/budgets.hpp"
#include "separate/noise.hpp"
#include "separate/subsets.hpp"
#include "separate/whole_matrix.hpp"

namespace copocert::separation {
namespace {

CutFindings search_matrix(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                          FactCache& facts, const Run& run);

CutPool pool_for(const IntervalMatrix& X, const Cone& cone, const CutRequest& request) {
    return {X, row_scaling(X, 0, Vector(cone.dimension(), request.tolerance)), cone, request};
}

// Searches principal submatrices, each on its projection of the cone, and pools their cuts.
class SubsetSearch {
public:
    SubsetSearch(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                 FactCache& facts, const Run& run)
        : X_(X),
          cone_(cone),
          request_(request),
          facts_(facts),
          run_(run),
          pool_(pool_for(X, cone, request)) {}

    void search(std::span<const std::vector<int>> subsets) {
        // Many subsets share the threads out among them; few use all threads in turn.
        const bool many = std::ssize(subsets) >= 4 * std::ptrdiff_t{run_.threads()};
        const std::size_t batch = many ? 64 * run_.threads() : 1;
        const Run inner = many ? run_.on_one_thread() : run_;
        for (std::size_t first = 0; first < subsets.size(); first += batch) {
            const auto group = subsets.subspan(first, std::min(batch, subsets.size() - first));
            std::vector<CutFindings> findings(group.size(), {.partial = true});
            std::vector<char> too_close(group.size());
            parallel_for(run_, static_cast<int>(group.size()), [&](int k) {
                // MPFR waits until no subset has given a cut.
                const auto postpone = [&too_close, k] { return (too_close[k] = 1) != 0; };
                if (!run_.stopped()) findings[k] = search_one(group[k], postpone, inner);
            });
            for (std::size_t k = 0; k < group.size(); ++k) {
                absorb(std::move(findings[k]));
                if (too_close[k] != 0 && std::ssize(too_close_) < most_refined_jobs)
                    too_close_.push_back(group[k]);
            }
        }
    }

    bool has_round() { return pool_.is_full(); }

    CutFindings finish() && {
        const auto is_open = [&] { return pool_.empty() && !run_.stopped(); };
        const auto& settled = request_.settled_otherwise;
        if (is_open() && !too_close_.empty() && !(settled && settled()))
            for (const std::vector<int>& subset : too_close_)
                if (is_open()) absorb(search_one(subset, {}, run_));
        total_.cuts = std::move(pool_).round();
        return std::move(total_);
    }

private:
    CutFindings search_one(std::vector<int> subset, std::function<bool()> settled,
                           const Run& run) const {
        std::ranges::sort(subset);
        const ProjectedCone projected = projection(cone_, subset, run);
        CutRequest request = request_;
        request.subsets = {};
        request.settled_otherwise = std::move(settled);
        CutFindings findings =
            search_matrix(principal_block(X_, subset), projected.cone, request, facts_, run);
        for (FoundCut& cut : findings.cuts)
            cut.embedding =
                composed(std::move(cut.embedding), selection(subset), projected.multipliers);
        return findings;
    }

    void absorb(CutFindings findings) {
        for (FoundCut& cut : findings.cuts) pool_.offer(std::move(cut.embedding), cut.kind);
        total_.partial = total_.partial || findings.partial;
        total_.in_blocks = total_.in_blocks || findings.in_blocks;
        total_.refined_bits = std::max(total_.refined_bits, findings.refined_bits);
    }

    const IntervalMatrix& X_;
    const Cone& cone_;
    const CutRequest& request_;
    FactCache& facts_;
    const Run& run_;
    CutPool pool_;
    CutFindings total_;
    std::vector<std::vector<int>> too_close_;
};

CutFindings search_subsets(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                           std::span<const std::vector<int>> subsets, FactCache& facts,
                           const Run& run) {
    SubsetSearch search(X, cone, request, facts, run);
    search.search(subsets);
    return std::move(search).finish();
}

CutFindings search_blocks(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                          FactCache& facts, const Run& run) {
    CutFindings findings;
    if (cone.dimension() > block_order) {
        SubsetSearch search(X, cone, request, facts, run);
        BlockCover cover(X, cone);
        while (!cover.is_done() && !run.stopped() && !search.has_round())
            search.search(std::array{cover.next()});
        findings = std::move(search).finish();
        findings.in_blocks = true;
    }
    findings.partial = true;
    return findings;
}

CutFindings search_matrix(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                          FactCache& facts, const Run& run) {
    if (!request.subsets.empty())
        return search_subsets(X, cone, request, request.subsets, facts, run);
    const int n = cone.dimension();
    if (n > largest_unsplit_order && cone.kind() == Cone::Kind::orthant && X.is_exact()) {
        // A matrix is completely positive exactly if each of its components is.
        const std::vector<Indices> components = connected_components(X.lower());
        if (components.empty() || std::ssize(components.front()) < n)
            return search_subsets(X, cone, request, components, facts, run);
    }
    return fits_limits(cone, run) ? search_whole_matrix(X, cone, request, facts, run)
                                  : search_blocks(X, cone, request, facts, run);
}

// `noise` is positive if no cut was found that errors of that size do not explain.
CutRound with_notes(CutFindings findings, const Rational& noise = {}) {
    CutRound round{.partial = findings.partial};
    round.cuts.reserve(findings.cuts.size());
    round.matrices.reserve(findings.cuts.size());
    for (FoundCut& found : findings.cuts) {
        round.cuts.push_back(std::move(found.embedding));
        round.matrices.push_back(std::move(found.cut));
    }
    const bool any = !findings.cuts.empty();
    if (any && !findings.cuts.front().fits_doubles)
        round.notes.emplace_back(
            "doubles cannot hold the entries of these cuts exactly, and rounding may break them");
    if (findings.refined_bits > 0)
        round.notes.push_back(
            fmt::format("doubles were too coarse, so the cut was refined in MPFR to {} bits",
                        findings.refined_bits));
    if (findings.in_blocks) {
        round.notes.push_back(
            fmt::format("the scan was partial: the limits did not allow a search of the whole "
                        "matrix, so it searched blocks of {} rows",
                        block_order));
    } else if (findings.partial) {
        round.notes.emplace_back(
            "the scan was partial: it searched locally, and did not screen every subset");
    }
    if (any && !noise.is_zero()) {
        round.notes.push_back(fmt::format(
            "only noise was cut: the matrix shows errors like a solver's, and no cut was found "
            "that "
            "stays violated if its entries move by {}; a tolerance leaves such cuts out",
            to_decimal(noise, 2, Rounding::up)));
    } else if (any && findings.cuts.front().is_noise) {
        round.notes.emplace_back(
            "only noise was cut: these cuts are too shallow for a floating-point solver to "
            "resolve; a tolerance leaves such cuts out");
    }
    return round;
}

}  // namespace

CutRound find_cuts(const IntervalMatrix& X, const Cone& cone, const CutRequest& request,
                   Proof& proof, const Run& run) {
    FactCache facts(proof);
    const Rational noise = request.sets_noise_aside ? noise_level(X, cone) : 0;
    if (noise.is_zero()) return with_notes(search_matrix(X, cone, request, facts, run));

    CutRequest beyond_noise = request;
    beyond_noise.tolerance = noise;
    beyond_noise.settled_otherwise = [] { return true; };
    CutFindings real =
        search_matrix(X, cone, beyond_noise, facts, run.with_share_of_time(scan_share_of_time));
    if (!real.cuts.empty()) return with_notes(std::move(real));

    CutRequest any_cut = request;
    any_cut.brief = real.partial;  // A scan too long to finish is not worth repeating for noise.
    CutFindings rest = search_matrix(X, cone, any_cut, facts, run);
    rest.partial = rest.partial || real.partial;
    return with_notes(std::move(rest), noise);
}

CutRound round_of(Embedding cut, const IntervalMatrix& X, const Cone& cone,
                  const CutRequest& request) {
    CutPool pool = pool_for(X, cone, request);
    pool.offer(std::move(cut));
    return with_notes({std::move(pool).round()});
}

}  // namespace copocert::separation
